#include "video/ffmpeg/module.h"

#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <stdio.h>

static bool is_interlaced(const AVFrame *frame) {
#ifdef AV_FRAME_FLAG_INTERLACED
  return frame->flags & AV_FRAME_FLAG_INTERLACED;
#else
  return frame->interlaced_frame;
#endif
}

static void put_out(const AVFrame *frame, int64_t due_us, bool was_interlaced, CodecOutput output) {
  Picture *picture = picture_from_frame(frame, was_interlaced);
  if (picture) output.picture(output.context, picture, due_us);
}

static AVFilterContext *add_filter(AVFilterGraph *graph, AVFilterContext *input, const char *name,
                                   const char *options) {
  AVFilterContext *filter = NULL;
  if (avfilter_graph_create_filter(&filter, avfilter_get_by_name(name), name, options, NULL, graph) < 0) return NULL;
  return input && avfilter_link(input, 0, filter, 0) ? NULL : filter;
}

static void build(Deinterlacer *self, const AVFrame *frame) {
  *self = (Deinterlacer){
      .graph = avfilter_graph_alloc(), .width = frame->width, .height = frame->height, .format = frame->format};
  if (!self->graph) return;
  self->graph->nb_threads = 1;
  char input[128];
  snprintf(input, sizeof input, "video_size=%dx%d:pix_fmt=%d:time_base=1/1000000", frame->width, frame->height,
           frame->format);
  self->source = add_filter(self->graph, NULL, "buffer", input);
  AVFilterContext *filter = add_filter(self->graph, self->source, "yadif", "mode=send_frame:deint=interlaced");
  self->sink = add_filter(self->graph, filter, "buffersink", NULL);
  if (!self->source || !filter || !self->sink || avfilter_graph_config(self->graph, NULL) < 0)
    avfilter_graph_free(&self->graph);
}

static void run_filters(Deinterlacer *self, AVFrame *frame, CodecOutput output) {
  AVFrame *filtered = av_frame_alloc();
  if (filtered && av_buffersrc_add_frame_flags(self->source, frame, AV_BUFFERSRC_FLAG_KEEP_REF) >= 0)
    for (; av_buffersink_get_frame(self->sink, filtered) >= 0; av_frame_unref(filtered)) {
      AVRational time_base = av_buffersink_get_time_base(self->sink);
      put_out(filtered, filtered->pts == NO_TIME ? NO_TIME : av_rescale_q(filtered->pts, time_base, AV_TIME_BASE_Q),
              true, output);
    }
  av_frame_free(&filtered);
}

void deinterlacer_push(Deinterlacer *self, AVFrame *frame, CodecOutput output) {
  if (frame->width != self->width || frame->height != self->height || frame->format != self->format)
    deinterlacer_finish(self, output);
  if (!self->graph && is_interlaced(frame)) build(self, frame);
  if (self->graph)
    run_filters(self, frame, output);
  else
    put_out(frame, frame->pts, false, output);
}

void deinterlacer_finish(Deinterlacer *self, CodecOutput output) {
  if (self->graph) run_filters(self, NULL, output);
  avfilter_graph_free(&self->graph);
}
