#include "rpc/listener.h"

#include "rpc/connection.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static Watch listener;
static struct sockaddr_un local = {.sun_family = AF_UNIX};

static void accept_client(UNUSED void *context, UNUSED short events) {
  int fd = accept4(listener.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (fd < 0) return;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)); // A Unix socket refuses, harmlessly.
  connection_accept(fd);
}

static void listen_on(const struct sockaddr *address, socklen_t size, const char *name, Error *error) {
  int fd = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
  if (bind(fd, address, size) || listen(fd, MAX_CONNECTIONS)) {
    fail(error, ERROR_IO, "cannot listen on %s: %s", name, strerror(errno));
    return;
  }
  listener = (Watch){.fd = fd, .reads = true, .ready = accept_client};
  watch_start(&listener);
}

static void open_unix(const char *path, Error *error) {
  if (strlen(path) >= sizeof local.sun_path) {
    fail(error, ERROR_INVALID_ARGUMENT, "a socket's path must be under %zu bytes", sizeof local.sun_path);
    return;
  }
  strcpy(local.sun_path, path);
  mode_t mask = umask(0077); // The socket's owner alone may work the hardware.
  listen_on((struct sockaddr *)&local, sizeof local, path, error);
  umask(mask);
  if (!error->code) printf("unix:%s\n", path);
}

static void open_tcp(const char *address, Error *error) {
  // Any local program can reach a TCP port, and calls name files, so TCP is never open to all.
  const char *token = getenv("YAGI_DRIVER_TOKEN");
  if (!token || !*token) {
    fail(error, ERROR_INVALID_ARGUMENT, "TCP needs a secret: set YAGI_DRIVER_TOKEN");
    return;
  }
  rpc_require_token(token);
  char host[NI_MAXHOST] = "127.0.0.1", port[NI_MAXSERV];
  const char *colon = strrchr(address, ':');
  if (colon) snprintf(host, sizeof host, "%.*s", (int)(colon - address), address);
  struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST | AI_NUMERICSERV};
  if (getaddrinfo(host, colon ? colon + 1 : address, &hints, &found)) {
    fail(error, ERROR_INVALID_ARGUMENT, "%s is not a numeric address and port", address);
    return;
  }
  listen_on(found->ai_addr, found->ai_addrlen, address, error);
  if (!error->code) {
    getsockname(listener.fd, found->ai_addr, &found->ai_addrlen);
    getnameinfo(found->ai_addr, found->ai_addrlen, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    printf("tcp:%s:%s\n", host, port);
  }
  freeaddrinfo(found);
}

void listener_open(const char *address, Error *error) {
  if (!strncmp(address, "unix:", 5))
    open_unix(address + 5, error);
  else if (!strncmp(address, "tcp:", 4))
    open_tcp(address + 4, error);
  else
    fail(error, ERROR_INVALID_ARGUMENT, "--listen takes unix:PATH or tcp:[HOST:]PORT");
  fflush(stdout);
}

void listener_close(void) {
  if (local.sun_path[0]) unlink(local.sun_path);
}
