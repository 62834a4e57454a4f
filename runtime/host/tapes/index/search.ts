// Searches among numbered records, where each look waits for the disk.

type Test = (number: number) => Promise<boolean>

/** The first number from `low` that fails `holds`, or else `high`. */
export async function bisect(low: number, high: number, holds: Test): Promise<number> {
  while (low < high) {
    const middle = Math.floor((low + high) / 2)
    if (await holds(middle)) low = middle + 1
    else high = middle
  }
  return low
}

/** The same, in fewer looks if the guess is near. One that is out of range is passed over. */
export async function gallop(low: number, high: number, guess: number, holds: Test): Promise<number> {
  for (let step = 1; low <= guess && guess < high; step *= 4) {
    if (await holds(guess)) [low, guess] = [guess + 1, guess + step]
    else [high, guess] = [guess, guess - step]
  }
  return bisect(low, high, holds)
}
