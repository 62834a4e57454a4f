// Linked into each program, to put the sanitizers' reports in REPORTS. Tests do not read a daemon's stderr, and the
// remuxer has neither an environment nor, once it has started, the right to open a file.
#include <fcntl.h>
#include <sanitizer/common_interface_defs.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

void __ubsan_get_current_report_data(const char **kind, const char **message, const char **file, unsigned *line,
                                     unsigned *column, char **address);

static int report = -1;
static struct sigaction asan_handler;

// A test may send SIGSEGV to stand for a crash, and that is no fault.
static void take_segv(int number, siginfo_t *info, void *context) {
  if (info->si_code != SI_USER) asan_handler.sa_sigaction(number, info, context);
  signal(number, SIG_DFL);
  raise(number);
}

__attribute__((constructor)) static void watch_segv(void) {
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = take_segv, .sa_flags = SA_SIGINFO | SA_ONSTACK},
            &asan_handler);
}

__attribute__((constructor)) static void open_report(void) {
  char path[sizeof REPORTS + 16];
  snprintf(path, sizeof path, "%s/%d", REPORTS, getpid());
  report = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  // A copy, since UBSan closes this one when it first reports.
  __sanitizer_set_report_fd((void *)(intptr_t)fcntl(report, F_DUPFD_CLOEXEC, 0));
}

// The programs end without freeing, and the DVB tests preload a library.
const char *__asan_default_options(void) { return "detect_leaks=0:verify_asan_link_order=0"; }

// GCC's UBSan is a library of its own, which does not heed ASan's descriptor.
void __ubsan_on_report(void) {
  const char *kind, *message, *file;
  unsigned line, column;
  char *address;
  __ubsan_get_current_report_data(&kind, &message, &file, &line, &column, &address);
  dprintf(report, "%s:%u:%u: UndefinedBehaviorSanitizer: %s\n", file, line, column, message);
}
