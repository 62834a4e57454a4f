/** The session that belongs to the screen. */
export const MAIN_SESSION = 0

/** The best decoder. Its plane lies beneath the others, and is the one that subtitles are drawn over. */
export const MAIN_DECODER = 0
