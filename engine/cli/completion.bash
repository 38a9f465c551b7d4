# shellcheck shell=bash
# Completes wheeltap's commands, options and choices, and otherwise leaves it to bash to complete file names.
_wheeltap() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} offered
    if ((COMP_CWORD == 1)); then
        offered=$(_wheeltap_words)
    elif [[ $word == -* ]]; then
        offered=$(_wheeltap_words "$command")
    else
        offered=$(_wheeltap_words "$command ${COMP_WORDS[COMP_CWORD - 1]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offered" -- "$word")
}
complete -o default -F _wheeltap wheeltap
