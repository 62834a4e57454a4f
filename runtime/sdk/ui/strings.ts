import { useTheme } from './theme.ts'

/** A text, or a function that makes one, for plurals and word order. */
type Catalogue = Record<string, unknown>
type Widened<Strings> = { [Key in keyof Strings]: Strings[Key] extends string ? string : Strings[Key] }

/** Gives the hook that returns the strings in the viewer's language. English stands in for what is missing. */
export function defineStrings<Strings extends Catalogue>(
  catalogues: { en: Strings } & Record<string, Partial<Widened<NoInfer<Strings>>>>,
): () => Strings {
  const merged = new Map<string, Strings>()
  return function useStrings() {
    const { language } = useTheme()
    const strings = merged.get(language) ?? {
      ...catalogues.en,
      ...catalogues[language.replace(/-.*/, '')],
      ...catalogues[language],
    }
    merged.set(language, strings)
    return strings
  }
}
