{
  'variables': {
    'ffmpeg': 'libavcodec libavfilter libavutil libswresample libswscale',
    'has_ffmpeg%': '<!(pkg-config --exists libavcodec libavfilter libavutil libswresample libswscale && echo 1 || echo 0)',
    'remux': 'libavformat libavcodec libavutil libswresample',
    'has_remux%': '<!(pkg-config --atleast-version=59.27 libavformat && pkg-config --exists libswresample && echo 1 || echo 0)',
    'has_kms%': '<!(pkg-config --exists libdrm && echo 1 || echo 0)',
    'has_alsa%': '<!(pkg-config --exists alsa && echo 1 || echo 0)',
    # The checks set this; an install does not, so that a newer compiler's warnings cannot fail it.
    'warnings_are_errors%': 0,
  },
  'target_defaults': {
    'include_dirs': ['.'],
    'defines': ['_GNU_SOURCE'],
    'cflags': ['-std=c11', '-O2', '-Wall', '-Wextra', '-Wunused-parameter', '-fvisibility=hidden'],
    'cflags!': ['-Wno-unused-parameter', '-O3'],
    'conditions': [['warnings_are_errors==1', {'cflags': ['-Werror']}]],
  },
  'targets': [
    {
      'target_name': 'yagi-drivers',
      'type': 'executable',
      'sources': ['<!@(find . -name "*.c" -not -path "./build/*" -not -path "./video/*/*" -not -path "./remux/*" -not -path "./allocator/*")'],
      'libraries': ['-ldl', '-lpthread'],
      'conditions': [
        ['has_kms==1', {
          'defines': ['HAS_KMS'],
          'sources': ['<!@(find video/kms -name "*.c")'],
          'cflags': ['<!@(pkg-config --cflags libdrm)'],
          'libraries': ['<!@(pkg-config --libs libdrm)'],
        }],
        ['has_alsa==1', {
          'defines': ['HAS_ALSA'],
          'sources': ['<!@(find video/alsa -name "*.c")'],
          'cflags': ['<!@(pkg-config --cflags alsa)'],
          'libraries': ['<!@(pkg-config --libs alsa)'],
        }],
      ],
    },
    {
      'target_name': 'yagi-allocator',
      'type': 'loadable_module',
      'sources': ['allocator/allocator.c'],
    },
  ],
  'conditions': [
    ['has_remux==1', {
      'targets': [
        {
          'target_name': 'yagi-remux',
          'type': 'executable',
          'sources': ['<!@(find remux -name "*.c")'],
          'cflags': ['<!@(pkg-config --cflags <(remux))'],
          'libraries': ['<!@(pkg-config --libs <(remux))'],
        },
      ],
    }],
    ['has_ffmpeg==1', {
      'targets': [
        {
          'target_name': 'yagi-ffmpeg',
          'type': 'loadable_module',
          'sources': ['<!@(find video/ffmpeg -name "*.c")'],
          'cflags': ['-fPIC', '<!@(pkg-config --cflags <(ffmpeg))'],
          'libraries': ['<!@(pkg-config --libs <(ffmpeg))'],
        },
      ],
    }],
  ],
}
