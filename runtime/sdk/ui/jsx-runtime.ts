// `yagi:ui/jsx-runtime`: what JSX compiles to.

export { Fragment, jsx, jsxs, type JSX } from 'preact/jsx-runtime'
