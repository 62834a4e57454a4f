import type { MultipleString } from '../../protocol/atsc.ts'

/** The broadcaster's first language, unless `language` is there too. */
export function textOf(strings: MultipleString = [], language?: string): string | undefined {
  const texts = strings.filter(({ text }) => text.trim())
  return (texts.find((string) => language && string.language === language) ?? texts[0])?.text.trim()
}
