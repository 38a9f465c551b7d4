// The part of libclang that the reader uses, loaded when it is first needed.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

#include <clang-c/Index.h>

// clang-format off
#define CLANG_FUNCTIONS(X) \
    X(createIndex) X(disposeIndex) X(parseTranslationUnit2) X(disposeTranslationUnit) X(getFile) \
    X(getTranslationUnitCursor) X(visitChildren) X(getCursorExtent) X(getCursorLocation) X(getCursorSpelling) \
    X(getCursorType) X(getCursorResultType) X(getCursorReferenced) X(getCursorSemanticParent) \
    X(getCursorLinkage) X(Cursor_getStorageClass) X(Cursor_isFunctionInlined) X(Cursor_isBitField) \
    X(getEnumConstantDeclValue) X(equalCursors) X(isExpression) X(getCanonicalType) X(getPointeeType) \
    X(equalTypes) X(getTypeDeclaration) X(getTypeSpelling) X(isConstQualifiedType) X(isVolatileQualifiedType) \
    X(getRange) X(getRangeStart) X(getRangeEnd) X(equalRanges) X(equalLocations) X(getFileLocation) \
    X(getExpansionLocation) X(getLocationForOffset) X(Location_isFromMainFile) X(Location_isInSystemHeader) \
    X(File_isEqual) X(tokenize) X(disposeTokens) X(getTokenKind) X(getTokenExtent) X(getSkippedRanges) \
    X(disposeSourceRangeList) X(getNumDiagnostics) X(getDiagnostic) X(disposeDiagnostic) \
    X(getDiagnosticSeverity) X(getDiagnosticLocation) X(getDiagnosticSpelling) X(formatDiagnostic) \
    X(Cursor_Evaluate) X(EvalResult_getKind) X(EvalResult_getAsUnsigned) X(EvalResult_getAsDouble) \
    X(EvalResult_dispose) X(getCString) X(disposeString)
// clang-format on

#define CLANG_MEMBER(name) __typeof__(clang_##name) *(name);

typedef struct Clang {
    CLANG_FUNCTIONS(CLANG_MEMBER)
} Clang;

const Clang *clang_load(Arena *arena, Diagnostics *diagnostics);           // NULL after an error
const char *clang_text(Arena *arena, const Clang *clang, CXString string); // and disposes of the string
