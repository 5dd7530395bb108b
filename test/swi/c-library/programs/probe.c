/* What is particular to RISC OS. The first argument chooses what to try. */
#include "library.h"

typedef struct { int number; char message[252]; } os_error;
os_error *_kernel_swi(), *_kernel_swi_c(), *_swix(), *_kernel_last_oserror(), *_kernel_getenv();
int nest(int depth, int (*innermost)(void));
extern double __huge_val;

enum { SIGABRT = 1, SIGFPE, SIGILL, SIGINT, SIGSEGV, SIGTERM, SIGSTAK, SIGOSERROR = 10 };
enum { OS_Byte = 6, OS_Exit = 0x11, OS_GenerateError = 0x2b, OS_ConvertHex4 = 0xd2, OS_Write0 = 2 };
#define SIG_IGN (-3)
#define IN(mask) (mask)
#define OUT(reg) (1u << (31 - (reg)))
#define OUT_FLAGS (1u << 21)
#define BLOCK(reg) (1u << 11 | (reg) << 12)
#define RETURN(reg) ((reg) << 16)

static char **words;
static jmp_buf place;
static volatile int zero, caught;

static void note(int signal) { caught = signal; }
static void leap(int signal) { longjmp(place, signal); }
static void first(void) { puts("first"); }
static void second(void) { puts("second"); }
static int seven(void) { return 7; }

static void arguments(void) {
  for (char **word = words; *word; word++) printf("[%s]", *word);
  fputs("!", stderr);
}

static void copy(void) {
  for (int byte; (byte = getchar()) != EOF;) putchar(toupper(byte));
  printf("%d", feof(stdin) != 0);
}

static void tabs(void) { printf("a\tb"), printf("\tc\n\td"); }

static void ending(void) {
  atexit(first), atexit(second);
  fputs("unflushed", fopen("left", "w"));
  if (**words == 'e') exit(42);
  if (**words == 's') _swi(OS_Exit, IN(7), 0, 0x58454241, 43);
  if (**words == 'a') __assert("x > 0", "c.probe", 12);
}

static void swis(void) {
  int registers[10] = {0xbeef, 0, 8}, carry = 5, left, flags;
  char text[8];
  registers[1] = (int)text;
  printf("%d ", _kernel_swi(OS_ConvertHex4, registers, registers) == NULL);
  printf("%s %d ", text, registers[2]);
  printf("%x ", _kernel_swi(0xabcd0, registers, registers)->number);
  printf("%d", _kernel_last_oserror() != NULL);
  printf("%d ", _kernel_last_oserror() != NULL);
  registers[0] = 145, registers[1] = 3;
  _kernel_swi_c(OS_Byte, registers, registers, &carry);
  _swix(OS_Byte, IN(3) | OUT_FLAGS, 145, 3, &flags);
  printf("%d%d ", carry, flags >> 29 & 1);
  printf("%d ", (int)_swix(OS_ConvertHex4, IN(7) | OUT(2), 0x12, text, 7, &left));
  printf("%s %d ", text, left);
  printf("%d ", _swi(OS_ConvertHex4, IN(7) | RETURN(2), 0, text, 6));
  printf("%s ", _swix(OS_GenerateError, BLOCK(0) | OUT(1), &left, 1, 0x6968)->message);
  _kernel_setenv("Probe$Value", "<a>|b");
  printf("%s %d ", getenv("Probe$Value"), _kernel_getenv("Probe$Value", text, 3) != NULL);
  _kernel_setenv("Probe$Value", NULL);
  printf("%d %d", getenv("Probe$Value") == NULL, _kernel_osfind(0x4f, "absent"));
}

static void limits(void) {
  printf("%d %d ", strtol("2147483648", NULL, 10), strtol("-2147483649", NULL, 10));
  printf("%u %d ", strtoul("-1", NULL, 0), errno);
  printf("%g ", RESULT(sqrt(DOUBLE(-1.0))));
  printf("%d ", errno);
  printf("%g %g ", RESULT(exp(DOUBLE(1000.0))), __huge_val);
  printf("%d %p %g ", errno, 0x8000, RESULT(atof("0x10")));
  printf("%d %d ", malloc(-1) == NULL, calloc(0x10000, 0x10000) == NULL);
  printf("%d ", sprintf((char *)place, "%2000000000d", 1));
  printf("%d ", fclose(fopen("absent", "r")));
  printf("%s", strerror(errno));
}

static void lines(void) {
  char *line = malloc(1100000);
  while (gets(line)) printf("%d ", strlen(line));
}

static void huge(void) {
  enum { LENGTH = 300000 };
  static struct tm time;
  char *text = calloc(LENGTH + 1, 1), small[40];
  unsigned bits = 0;
  memset(text, '7', LENGTH);
  sscanf(text, "%f", &bits);
  printf("%x %d ", bits, sscanf(text, "%*s%d", &bits));
  for (int at = 0; at < LENGTH; at += 2) text[at] = '%', text[at + 1] = 'c';
  printf("%d ", strftime(small, sizeof small, text, &time));
  memset(text, '%', LENGTH);
  printf("%d", printf(text));
}

static void flood(void) { printf("%30000000d", 1), puts("finished"); }

/* Makes a block that has been freed lead to itself, and then asks for more than there is. */
static void tangle(void) {
  char **block = malloc(8);
  free(block);
  block[-2] = (char *)(block - 2);
  malloc(20000000);
}

static void locale(void) {
  printf("%d%d %d ", __ctype['a'], __ctype[0xe9], strcoll("a", "B") < 0);
  printf("%d %s ", setlocale(31, "Atlantis") == NULL, setlocale(31, ""));
  printf("%d %x %d %s", __ctype[0xe9], toupper(0xe9), strcoll("a", "B") < 0, ((char **)localeconv())[3]);
}

static void store(int *address) { *address = 1, puts("stored"); }
static void crash(void) { store((int *)0x1000000), puts("survived"); }
static void divide(void) { printf("%d", 7 / zero); }
static void overflow(void) { nest(100000, seven); }
static void fail(void) { _swi(OS_GenerateError, BLOCK(0), 0x123, 0x6f4e); }
static void twice(void) { void *block = malloc(8); free(block), free(block); }

static void signals(void) {
  static void (*const faults[])(void) = {crash, divide, overflow, fail};
  static volatile int index;
  static const int numbers[] = {SIGSEGV, SIGFPE, SIGSTAK, SIGOSERROR};
  EACH(number, numbers) signal(numbers[number], leap);
  for (index = 0; index < COUNT(faults); index++) {
    int signal = setjmp(place);
    if (signal) printf("%d ", signal);
    else faults[index]();
  }
  printf("%s %d ", _kernel_last_oserror()->message, malloc(3000000) != NULL);
  signal(SIGTERM, SIG_IGN), raise(SIGTERM);
  signal(SIGTERM, note), raise(SIGTERM);
  printf("%d %d", caught, signal(99, note));
  raise(SIGTERM);
}

static void escape(void) {
  if (*words) signal(SIGINT, note);
  _kernel_osbyte(125, 0, 0);
  printf("%d %d", caught, _kernel_escape_seen());
}

static void spin(void) {
  unsigned count = 0, thrice = 0;
  signal(SIGINT, note);
  while (!caught) count++, thrice += strlen("abc");
  printf("%d %d", caught, thrice - 3 * count);
}

static void deep(void) { printf("%d %d", nest(1000, seven), nest(1500, seven)); }

static void parent(void) {
  char *kept = strcpy(malloc(5), "kept");
  for (char **command = words; *command; command++) {
    int status = system(*command);
    printf("(%d %s)", status, status == -2 ? _kernel_last_oserror()->message : kept);
  }
}

#define TRIAL(name) {#name, name}
static const struct { const char *name; void (*run)(void); } trials[] = {
  TRIAL(arguments), TRIAL(copy), TRIAL(tabs), TRIAL(ending), TRIAL(swis), TRIAL(limits), TRIAL(locale), TRIAL(crash),
  TRIAL(divide), TRIAL(overflow), TRIAL(fail), TRIAL(twice), TRIAL(signals), TRIAL(escape), TRIAL(deep), TRIAL(parent),
  TRIAL(spin), TRIAL(lines), TRIAL(huge), TRIAL(flood), TRIAL(tangle),
};

int main(int count, char **argv) {
  words = argv + 2;
  EACH(trial, trials) if (strcmp(argv[1], trials[trial].name) == 0) trials[trial].run();
  return count;
}
