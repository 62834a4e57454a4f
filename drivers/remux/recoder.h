// Makes MPEG-1 layer II of sound that the decoders cannot take. At its highest rate it is cheap and near transparent.
#pragma once

#include <libavcodec/avcodec.h>
#include <stdbool.h>

typedef struct Recoder Recoder;

bool recoder_takes(enum AVCodecID codec);
// Fills in `made` with the parameters of what it will make.
Recoder *recoder_open(const AVCodecParameters *taken, AVCodecParameters *made);
// Times are in microseconds. NULL is the end of the sound.
void recoder_push(Recoder *recoder, const AVPacket *packet);
bool recoder_pull(Recoder *recoder, AVPacket *packet);
void recoder_close(Recoder *recoder);
