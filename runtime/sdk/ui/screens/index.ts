// `yagi:ui/screens`: whole screens made of `yagi:ui`, in which every part can be replaced.

export type * from './props.ts'
