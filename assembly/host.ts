// What the host provides.

/** Takes UTF-8 JSON objects with commas between them. */
export declare function events(start: usize, size: usize): void
