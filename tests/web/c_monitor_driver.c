/* Runs an exported monitor for c_monitor_test.cpp. Both files hold doubles.
 * In, for each call: what to do (0 a tick without a sample, 1 with one, 2 finish), the time, the signals.
 * Out, for each call: the count returned, the behaviour, each rule's verdict, each feature. */
#include <stdio.h>

#define TACIT_DECLARATIONS_ONLY
#include "monitor.c"

static void put(FILE* out, double value) { fwrite(&value, sizeof value, 1, out); }

int main(int argc, char** argv) {
  static tacit_monitor monitor;
  double call[2 + TACIT_SIGNALS];
  FILE* in = argc == 3 ? fopen(argv[1], "rb") : NULL;
  FILE* out = in != NULL ? fopen(argv[2], "wb") : NULL;
  if (out == NULL) return 2;
  tacit_start(&monitor);
  while (fread(call, sizeof call, 1, in) == 1) {
    put(out,
        call[0] == 2 ? tacit_finish(&monitor) : tacit_tick(&monitor, call[1], call[0] ? call + 2 : NULL));
    put(out, monitor.behaviour.value);
    for (int i = 0; i < TACIT_RULES; ++i) put(out, monitor.broken[i]);
    for (int i = 0; i < TACIT_FEATURES; ++i) put(out, monitor.features[i]);
    if (call[0] == 2) tacit_start(&monitor);
  }
  fclose(in);
  return fclose(out) != 0;
}
