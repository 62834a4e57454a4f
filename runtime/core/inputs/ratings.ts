import type { InputRating } from '../../protocol/inputs.ts'
import type { Rating } from '../../protocol/tables.ts'
import { US_REGION } from '../parental/ratings.ts'

/** In the form that a broadcast gives. An age names no country, so it holds in all. */
export function ratingsOf(rating: InputRating | null | undefined): Rating[] {
  if (rating === undefined || rating === null) return []
  if (typeof rating === 'number') return [{ region: '', age: rating }]
  const [, base = rating, subRating] = /^(TV-\w+)-(\w+)$/.exec(rating) ?? []
  return [{ region: US_REGION, values: { base, ...(subRating && { subRating }) }, label: rating }]
}
