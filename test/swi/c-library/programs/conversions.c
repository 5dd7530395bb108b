/* printf, scanf, and the functions that read numbers. */
#include "library.h"

static const double doubles[] = {0.0, -0.0, 1.0, 0.5, 1.5, 2.5, 0.125, 0.1, 9.5, 99.95, 999999.5, 0.0001, 0.00001234,
  123456789.0, 1e15, 1e21, 1e23, -2.675, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, __builtin_inf()};
static const char *const double_formats[] = {"%f", "%.0f", "%#.0f", "%.2f", "%+012.3f", "%-12.1f|", "% e", "%.0e",
  "%#.0E", "%.20e", "%g", "%.0g", "%.3G", "%.17g", "%010g", "%.40f", "%a", "%.1A"};
static const int integers[] = {0, 1, -1, 255, 65536 + 200, -2147483647 - 1};
static const char *const integer_formats[] = {"%d", "%5i", "%-5d|", "%05d", "%+d", "% d", "%.0d", "%8.3d", "%08.3d", "%u",
  "%o", "%#o", "%#.0o", "%x", "%#X", "%#010x", "%hd", "%hhu", "%+u"};
static const char *const numbers[] = {"0", "  -12x", "+077", "0x1fG", "0x", "zz", "", "-", "9223372036854775808",
  "-9223372036854775809", "18446744073709551616", "1e3", "1e", "1e+", ".5.", "5.", ".", "1e400", "1e-400", "4.9e-324",
  "2.4703282292062328e-324", "0x1.8p1", "0x1.00000000000008p0", "0x1.8p-1074", "-infinity", "9007199254740993"};

static void through_list(const char *format, ...) {
  char text[8];
  va_list list;
  va_start(list, format);
  printf("%d ", vsnprintf(text, sizeof text, format, LIST(list)));
  puts(text);
}

static void printing(void) {
  char text[400];
  int count;
  EACH(value, doubles) EACH(format, double_formats) printf(double_formats[format], DOUBLE(doubles[value])), puts("");
  EACH(value, integers) EACH(format, integer_formats) printf(integer_formats[format], integers[value]), puts("");
  printf("%#g %#.3g %g\n", DOUBLE(1.0), DOUBLE(100.0), DOUBLE(__builtin_nan("")));
  printf("[%*d][%-*d][%*d][%.*s][%.*d]%n", 4, 1, 4, 2, -4, 3, 2, "abc", -1, 0, &count);
  printf("%d [%5s][%-5s][%.0s][%3c][%%]\n", count, "ab", "ab", "ab", 'c');
  printf("%d %lld %llx %llu\n", 1, -1234567890123LL, 0x123456789abcdefULL, -1ULL);
  printf("%d %s\n", sprintf(text, "%d%d%d%d%d%s", 1, 2, 3, 4, 5, "six"), text);
  printf("%d\n", snprintf(NULL, 0, "%100d", 1));
  through_list("%s-%d", "long", 123456);
  for (int round = 0; round < 300; round++) {
    union { unsigned words[2]; double value; } random;
    double back;
    random.words[0] = next_random();
    random.words[1] = next_random() & 0xffefffff;
    sprintf(text, "%.*e", round % 20, DOUBLE(random.value));
    sscanf(text, "%lf", &back);
    printf("%s %a\n", text, back);
  }
}

static void reading(void) {
  static const int bases[] = {0, 8, 10, 16, 36};
  char *end;
  EACH(number, numbers) {
    const char *text = numbers[number];
    EACH(base, bases) {
      errno = 0;
      long long value = strtoll(text, &end, bases[base]);
      printf("%lld/%d/%d ", value, (int)(end - text), errno == ERANGE);
    }
    printf("%llu ", strtoull(text, NULL, 10));
    errno = 0;
    printf("%a", RESULT(strtod(text, &end)));
    printf("/%d/%d\n", (int)(end - text), errno == ERANGE);
  }
}

static void scanning(void) {
  static const char *const of_integers[][2] = {{"12 34", "%d%d"}, {"12,34", "%d ,%d"}, {"12;34", "%d,%d"},
    {"123456", "%2d%3d"}, {"0x1f 017", "%i%i"}, {"ff -7", "%x%o"}, {"", "%d"}, {"  ", " %d"}, {"x", "%d"}, {"-", "%d"},
    {"5", "%d%d"}, {"1 2 3", "%*d%d%n"}, {"7 %8", "%d%%%d"}, {"", "a"}, {"b", "a"}, {"258 65538", "%hhd%hd"}, {"", "%n"}};
  static const char *const of_text[][2] = {{" one two", "%s%s"}, {"abcdef", "%2s%3c"}, {" a", "%c%c"},
    {"abc]-x", "%[a-c]%[]-]"}, {"key=a b", "%[^=]=%[^\n]"}, {"x", "%[0-9]"}, {"a]b", "%[^]]]%s"}};
  static const char *const floats[] = {"1.5", "-.25e1", "1.000000059604644775390626", "1.000000059604644775390625",
    "1e-45", "3.5e38", "inf", "0x.8", "e5"};
  EACH(test, of_integers) {
    int first = 0, second = 0, result = sscanf(of_integers[test][0], of_integers[test][1], &first, &second);
    printf("%d: %d %d\n", result, first, second);
  }
  EACH(test, of_text) {
    char first[8] = "", second[8] = "";
    int result = sscanf(of_text[test][0], of_text[test][1], first, second);
    printf("%d: [%s] [%s]\n", result, first, second);
  }
  EACH(test, floats) {
    unsigned bits = 0;
    int result = sscanf(floats[test], "%f", &bits);
    printf("%d: %08x\n", result, bits);
  }
}

/* The last of thousands of digits decides which way a number that is otherwise half way is rounded. */
static void long_numbers(void) {
  static const char *const shapes[] = {"1.000000059604644775390625%s0", "1.000000059604644775390625%s1", "0.%s25e3001",
    "1%se-3000", "0x1.000001%s1p0", "0x%s1.8p1", "%s42"};
  static char zeros[3001], text[3100];
  memset(zeros, '0', 3000);
  EACH(shape, shapes) {
    unsigned bits = 0;
    sprintf(text, shapes[shape], zeros);
    sscanf(text, "%f", &bits);
    printf("%08x %a ", bits, RESULT(strtod(text, NULL)));
    printf("%lld\n", strtoll(text, NULL, 10));
  }
}

int main(void) {
  printing();
  reading();
  scanning();
  long_numbers();
  return 0;
}
