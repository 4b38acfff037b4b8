/* Counts how often each letter occurs in standard input. */
#include <ctype.h>
#include <stdio.h>

static unsigned long counts[26];

int main(void) {
    unsigned long total = 0UL;
    for (int c; (c = getchar()) != EOF;) {
        if (isalpha(c)) {
            counts[tolower(c) - 'a']++;
            total += 1;
        }
    }
    for (int i = 0; i < 26 && total > 0; ++i) {
        double share = 1.0e2 * counts[i] / total; // per cent
        printf("%c\t%5.1f\n", 'a' + i, share);
    }
    return total ? 0 : 0x1;
}
