export class NoAnswer extends Error {
  constructor() {
    super('the TV did not answer')
  }
}

/** Rejects with `NoAnswer` if `work` has not settled in time. */
export function within<Result>(limitMs: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new NoAnswer()), limitMs)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
