/* Makes any flex scanner print its matches in the file that it is given: each start condition with
   the actions off, and then one scan with them on. The byte 'E' ends each scan. */
#include <setjmp.h>
#include <stdio.h>

static int runs_actions;
static jmp_buf scan_over;

#define count(anything)
#define YY_FATAL_ERROR(message) longjmp(scan_over, 1)
#define ECHO
#define OFFSET(pointer) ((int) ((pointer) - YY_CURRENT_BUFFER->yy_ch_buf))

/* A match of no length would loop. With the actions off it counts as one unmatched byte. */
#define YY_USER_ACTION                                                          \
    if (yy_cp == yy_bp) {                                                       \
        if (runs_actions) longjmp(scan_over, 1);                                \
        *yy_cp = yy_hold_char;                                                  \
        yy_cp = yy_bp + 1;                                                      \
        YY_DO_BEFORE_ACTION;                                                    \
        YY_CURRENT_BUFFER->yy_at_bol = *yy_bp == '\n';                          \
        yy_act = YY_NUM_RULES;                                                  \
    }                                                                           \
    printf("%d %d %d\n", yy_act % YY_NUM_RULES, OFFSET(yy_bp), OFFSET(yy_cp));  \
    if (!runs_actions) break;

#define MAIN                                                                    \
    int main(int argc, char **argv) {                                           \
        static char input[4096];                                                \
        static int scan, length;                                                \
        length = fread(input, 1, sizeof input, fopen(argv[1], "rb"));           \
        for (scan = 0; scan <= 4; scan++) {                                     \
            runs_actions = scan == 4;                                           \
            BEGIN(scan % 4);                                                    \
            yy_scan_bytes(input, length);                                       \
            if (!setjmp(scan_over)) yylex();                                    \
            putchar('E');                                                       \
        }                                                                       \
        return 0;                                                               \
    }
