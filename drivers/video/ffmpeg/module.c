#include "video/ffmpeg/module.h"

// Damage on the air is ordinary, and FFmpeg would report each damaged block.
__attribute__((constructor)) static void silence_log(void) { av_log_set_level(AV_LOG_QUIET); }

__attribute__((visibility("default"))) const Codecs YAGI_CODECS = {
    .open = codec_open,
    .decode = codec_decode,
    .restart = codec_restart,
    .close = codec_close,
    .make_picture = picture_from_rgba,
    .share_picture = picture_share,
    .free_picture = picture_free,
    .scale = picture_scale,
    .convert = picture_convert,
    .free_scaler = scaler_free,
    .encode_jpeg = jpeg_encode,
};
