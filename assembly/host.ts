// What the host provides.

/** Takes Latin-1 JSON objects with commas between them. */
export declare function events(start: usize, size: usize): void
