/**
 * The build gives Preact this in place of the global of the same name, and remote-node.ts fills it in.
 * It imports nothing, since the bundler makes every module depend on it.
 */
export const document = {}
