// One client: frames in, replies and notifications out.
#pragma once

#include "base/loop.h"
#include "rpc/call.h"

enum { MAX_FRAME_BYTES = 1 << 20, MAX_CONNECTIONS = 128 };

// What a connection has asked to be told.
typedef enum { TOPIC_EVENTS = 1, TOPIC_MONITOR = 2 } Topic;

// `methods` ends in an entry without a name.
void rpc_register(const Method *methods);
// Makes every connection show this token before anything else.
void rpc_require_token(const char *token);
// Admits the connection to the other methods, unless its opening call has failed.
bool rpc_admit(Call *call);

// For the bench: makes the daemon slow.
extern const Method DELAY_METHODS[];

void connection_accept(int fd);
void connection_subscribe(Connection *connection, Topic topic);
// Ends RPC on a connection and gives its socket to the caller.
int connection_take_socket(Connection *connection);

bool rpc_has_subscriber(Topic topic);
// Sends the map in `fields` to the topic's subscribers, and frees it.
// A reader that lags misses monitor output; one that lets events pile up is disconnected.
void rpc_notify(Topic topic, const char *method, Buffer *fields);
