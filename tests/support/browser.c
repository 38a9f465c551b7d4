#include "tests/support/browser.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 30, POLL_MICROSECONDS = 20000 };

// The toolbar's own pages take much of the time of a start.
static const char NO_TOOLBAR[] = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,"
                                 "WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess";

struct Browser {
    GPid process;
    FILE *commands;
    FILE *messages;
    const char *session;
    const char *url;
    json_int_t sent;
    unsigned loads;
    unsigned downloads;
    unsigned warnings;
    const char *complaints;
};

static void post(Browser *browser, const char *method, json_t *parameters) {
    json_auto_t *command = json_pack("{s:I, s:s, s:o*, s:s*}", "id", ++browser->sent, "method", method,
                                     "params", parameters, "sessionId", browser->session);
    cr_assert(!json_dumpf(command, browser->commands, 0) && !fputc(0, browser->commands) &&
              !fflush(browser->commands));
}

// Takes note of it if it is an event.
static const json_t *receive(Browser *browser) {
    g_autofree char *text = NULL;
    size_t size = 0;
    cr_assert(getdelim(&text, &size, 0, browser->messages) > 0, "Chromium has ended:\n%s",
              contents("chromium.log"));
    const json_t *message = arena_json(scratch_arena(), json_loads(text, 0, NULL));
    const json_t *event = json_object_get(message, "params");
    const bool stray = field_is(message, "method", "Network.requestWillBeSent") &&
                       !field_is(json_object_get(event, "request"), "url", browser->url);
    if (stray || field_is(message, "method", "Log.entryAdded") ||
        field_is(message, "method", "Runtime.consoleAPICalled") ||
        field_is(message, "method", "Runtime.exceptionThrown"))
        browser->complaints = TEXT("%s%s\n", browser->complaints, text);
    browser->loads += field_is(message, "method", "Page.loadEventFired");
    browser->downloads +=
        field_is(message, "method", "Browser.downloadProgress") && field_is(event, "state", "completed");
    if (field_is(message, "method", "Page.javascriptDialogOpening")) {
        cr_assert_str_eq(field_text(event, "type"), "beforeunload", "%s", text);
        browser->warnings++;
        post(browser, "Page.handleJavaScriptDialog", json_pack("{s:b}", "accept", true));
    }
    return message;
}

static const json_t *call(Browser *browser, const char *method, json_t *parameters) {
    post(browser, method, parameters);
    const uint64_t id = (uint64_t)browser->sent;
    const json_t *message = receive(browser);
    while (field_count(message, "id") != id)
        message = receive(browser);
    cr_assert(json_object_get(message, "result"), "%s: %s", method, compact(message));
    return json_object_get(message, "result");
}

static void spawn(Browser *browser, const char *folder) {
    const char *const words[] = {"chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--no-proxy-server",
                                 "--host-resolver-rules=MAP * ~NOTFOUND",
                                 "--remote-debugging-pipe",
                                 "--window-size=1280,900",
                                 TEXT("--user-data-dir=%s/profile", folder),
                                 "--no-startup-window",
                                 "--disable-extensions",
                                 NO_TOOLBAR,
                                 geteuid() ? NULL : "--no-sandbox", // it will not start as root otherwise
                                 NULL};
    int in[2];
    int out[2];
    const int log = open("chromium.log", O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    cr_assert(g_unix_open_pipe(in, FD_CLOEXEC, NULL) && g_unix_open_pipe(out, FD_CLOEXEC, NULL));
    g_setenv("XDG_CONFIG_HOME", TEXT("%s/.config", folder), TRUE);
    cr_assert(g_spawn_async_with_pipes_and_fds(
                  NULL, words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, -1, log,
                  log, (int[]){in[0], out[1]}, (int[]){3, 4}, 2, &browser->process, NULL, NULL, NULL, NULL),
              "cannot start chromium; scripts/setup --tests installs it");
    close(in[0]);
    close(out[1]);
    close(log);
    browser->commands = fdopen(in[1], "w");
    browser->messages = fdopen(out[0], "r");
}

Browser *browser_start(void) {
    g_autofree char *folder = g_get_current_dir();
    Browser *browser = ARENA_NEW(scratch_arena(), Browser);
    *browser = (Browser){.url = "", .complaints = ""};
    spawn(browser, folder);
    call(browser, "Browser.setDownloadBehavior",
         json_pack("{s:s, s:s, s:b}", "behavior", "allow", "downloadPath", folder, "eventsEnabled", true));
    const json_t *target = call(browser, "Target.createTarget", json_pack("{s:s}", "url", "about:blank"));
    browser->session =
        field_text(call(browser, "Target.attachToTarget",
                        json_pack("{s:s, s:b}", "targetId", field_text(target, "targetId"), "flatten", true)),
                   "sessionId");
    const char *const domains[] = {"Page", "Runtime", "Log", "Network"};
    for (size_t i = 0; i < G_N_ELEMENTS(domains); i++)
        call(browser, TEXT("%s.enable", domains[i]), NULL);
    browser_evaluate(browser, "new Promise((done) => requestAnimationFrame(() => done('')))");
    return browser;
}

// Chromium ends when its pipe closes, so also when a test fails.
void browser_stop(Browser *browser) {
    const char *complaints = browser_take_complaints(browser);
    cr_assert_str_empty(complaints, "%s", complaints);
    (void)fclose(browser->commands);
    (void)fclose(browser->messages);
    waitpid(browser->process, NULL, 0);
}

const char *browser_take_complaints(Browser *browser) {
    browser_evaluate(browser, "new Promise((done) => setTimeout(done, 0, ''))");
    const char *complaints = browser->complaints;
    browser->complaints = "";
    return complaints;
}

static void load(Browser *browser, const char *method, json_t *parameters) {
    const unsigned before = browser->loads;
    call(browser, method, parameters);
    while (browser->loads == before)
        receive(browser);
}

void browser_open(Browser *browser, const char *file) {
    g_autofree char *path = g_canonicalize_filename(file, NULL);
    browser->url = arena_adopt(scratch_arena(), g_filename_to_uri(path, NULL, NULL), g_free);
    load(browser, "Page.navigate", json_pack("{s:s}", "url", browser->url));
}

void browser_reload(Browser *browser) {
    load(browser, "Page.reload", NULL);
}

unsigned browser_warnings(const Browser *browser) {
    return browser->warnings;
}

static const json_t *value_of(Browser *browser, const char *expression) {
    const json_t *result = call(
        browser, "Runtime.evaluate",
        json_pack("{s:s, s:b, s:b}", "expression", expression, "returnByValue", true, "awaitPromise", true));
    cr_assert(!json_object_get(result, "exceptionDetails"), "%s\n%s\n%s", expression, compact(result),
              browser->complaints);
    return json_object_get(json_object_get(result, "result"), "value");
}

const char *browser_evaluate(Browser *browser, const char *expression) {
    const json_t *value = value_of(browser, expression);
    return json_is_string(value) ? json_string_value(value) : compact(value);
}

const char *browser_text(Browser *browser, const char *selector) {
    return browser_evaluate(
        browser,
        TEXT("[...document.querySelectorAll(`%s`)].map((each) => each.textContent).join('|')", selector));
}

void assert_shown(Browser *browser, const char *selector, const char *part) {
    const int64_t end = g_get_monotonic_time() + (int64_t)PATIENCE_SECONDS * G_USEC_PER_SEC;
    while (!strstr(browser_text(browser, selector), part)) {
        cr_assert(g_get_monotonic_time() < end && !*browser->complaints, "no \"%s\" in %s:\n%s\n%s", part,
                  selector, browser_text(browser, selector), browser->complaints);
        g_usleep(POLL_MICROSECONDS);
    }
}

void browser_click(Browser *browser, const char *selector) {
    const json_t *middle = value_of(
        browser, TEXT("{ const element = document.querySelector(`%s`);"
                      "element.scrollIntoView({block: 'center'}); const box = element.getClientRects()[0];"
                      "[box.x + box.width / 2, box.y + box.height / 2] }",
                      selector));
    for (int released = 0; released < 2; released++)
        call(browser, "Input.dispatchMouseEvent",
             json_pack("{s:s, s:O, s:O, s:s, s:i}", "type", released ? "mouseReleased" : "mousePressed", "x",
                       json_array_get(middle, 0), "y", json_array_get(middle, 1), "button", "left",
                       "clickCount", 1));
}

void browser_press(Browser *browser, const char *key) {
    static const struct {
        const char *key;
        int code;
    } CODES[] = {{"Tab", 9},      {"Enter", 13},      {"ArrowLeft", 37},
                 {"ArrowUp", 38}, {"ArrowRight", 39}, {"ArrowDown", 40}};
    int code = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(CODES); i++)
        code = strcmp(CODES[i].key, key) ? code : CODES[i].code;
    const char *text = !code ? key : strcmp(key, "Enter") ? "" : "\r";
    for (int released = 0; released < 2; released++)
        call(browser, "Input.dispatchKeyEvent",
             json_pack("{s:s, s:s, s:i, s:s}", "type", released ? "keyUp" : "keyDown", "key", key,
                       "windowsVirtualKeyCode", code, "text", released ? "" : text));
}

void browser_type(Browser *browser, const char *text) {
    call(browser, "Input.insertText", json_pack("{s:s}", "text", text));
}

void browser_download(Browser *browser, const char *selector) {
    const unsigned before = browser->downloads;
    browser_click(browser, selector);
    while (browser->downloads == before)
        receive(browser);
}

const char *browser_print(Browser *browser) {
    browser_evaluate(browser,
                     "addEventListener('beforeprint', () => {"
                     "window.printed = document.getElementById('paper').textContent; }, {once: true})");
    call(browser, "Page.printToPDF", json_pack("{s:s}", "pageRanges", "1"));
    return browser_evaluate(browser, "window.printed");
}
