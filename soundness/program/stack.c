/* Starts the OCaml program on a large stack. The extracted code recurses as deep as a list or a term is long. */

#include <pthread.h>
#include <stdio.h>

#include <caml/callback.h>

/* Address space only: a page takes memory once it is used. */
#define WANTED_BYTES ((size_t)1 << 30)
#define LEAST_BYTES ((size_t)1 << 20)

static void *start(void *arguments) {
  caml_main(arguments);
  return NULL;
}

int main(int count, char **arguments) {
  (void)count;
  for (size_t bytes = WANTED_BYTES; bytes >= LEAST_BYTES; bytes /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, bytes) == 0 &&
        pthread_create(&thread, &attributes, start, arguments) == 0) {
      /* The program ends by its own call of exit. */
      pthread_join(thread, NULL);
      break;
    }
  }
  fputs("error: the checker could not be started\n", stderr);
  return 2;
}
