// Drives headless Chromium over its debugging pipe, on pages in the test's scratch folder. It can resolve no
// host. A test fails on any console message, exception, or request other than for the page itself.
#pragma once

#include "tests/support/support.h"

typedef struct Browser Browser;

Browser *browser_start(void);
void browser_stop(Browser *browser);

void browser_open(Browser *browser, const char *file);
void browser_reload(Browser *browser);
unsigned browser_warnings(const Browser *browser); // how often a page has asked before it was left

// With the mouse, in the middle of the first element that matches.
void browser_click(Browser *browser, const char *selector);
void browser_press(Browser *browser, const char *key); // a character, "Tab", "Enter" or an arrow
void browser_type(Browser *browser, const char *text);
void browser_download(Browser *browser, const char *selector); // into the scratch folder
const char *browser_print(Browser *browser);                   // the text that goes on paper

// The scratch arena owns these. The text is that of all elements that match, with | between them.
const char *browser_evaluate(Browser *browser, const char *expression);
const char *browser_text(Browser *browser, const char *selector);
// Waits for the text to have this part.
void assert_shown(Browser *browser, const char *selector, const char *part);
// Forgets the console's messages, and returns them, for a test that means to cause some.
const char *browser_take_complaints(Browser *browser);
