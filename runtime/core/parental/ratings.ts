// Ratings of every system as levels on scales, so that they can be compared with limits and with each other.

import type { RatingLimits } from '../../protocol/parental.ts'
import type { Rating } from '../../protocol/tables.ts'
import { alpha2Of } from '../guide/countries.ts'

/** The rating region that CEA-766 defines. */
export const US_REGION = '1'
const TV = ['TV-Y', 'TV-Y7', 'TV-G', 'TV-PG', 'TV-14', 'TV-MA']
/** Its 'N/A' and 'NR' say that there is no rating. */
const MPAA = ['G', 'PG', 'PG-13', 'R', 'NC-17', 'X']
/** Each sub-rating is a scale of its own, with the levels of the TV ratings that may carry it. */
const SUB_RATINGS = {
  FV: ['TV-Y7'],
  D: ['TV-PG', 'TV-14'],
  L: ['TV-PG', 'TV-14', 'TV-MA'],
  S: ['TV-PG', 'TV-14', 'TV-MA'],
  V: ['TV-PG', 'TV-14', 'TV-MA'],
}

export interface Grade {
  scale: string
  level: number
  /** As a viewer knows it, such as '16' or 'TV-14-V'. */
  name: string
}

const US_GRADES: Grade[] = [
  ...TV.map((name, level) => ({ scale: 'tv', level, name })),
  ...MPAA.map((name, level) => ({ scale: 'mpaa', level, name })),
  ...Object.entries(SUB_RATINGS).flatMap(([scale, bases]) =>
    bases.map((base) => ({ scale, level: TV.indexOf(base), name: `${base}-${scale}` })),
  ),
]

export const US_RATINGS = US_GRADES.map(({ name }) => name)

/** The TV's own country decides. Where it has given no age, the strictest of the others does. */
function ageGrades(ratings: Rating[], country: string): Grade[] {
  const aged = ratings.filter(({ age }) => age !== undefined)
  const local = aged.filter(({ region }) => alpha2Of(region) === country)
  const level = Math.max(...(local.length ? local : aged).map(({ age = 0 }) => age))
  return aged.length ? [{ scale: 'age', level, name: `${level}` }] : []
}

function usGrades({ values = {} }: Rating): Grade[] {
  const names = Object.values(values)
  const base = TV.findLast((name) => names.includes(name))
  // A sub-rating that comes alone is taken at its strongest.
  const subRatings = Object.entries(SUB_RATINGS)
    .filter(([scale]) => names.includes(scale))
    .map(([scale]) =>
      base ? { scale, level: TV.indexOf(base), name: `${base}-${scale}` } : { scale, level: TV.length, name: scale },
    )
  return [...US_GRADES.filter(({ name }) => names.includes(name)), ...subRatings]
}

/** None for a programme that is unrated. */
export function gradesOf(ratings: Rating[], country: string): Grade[] {
  return [...ageGrades(ratings, country), ...ratings.filter(({ region }) => region === US_REGION).flatMap(usGrades)]
}

export function hasLimits({ maxAge, blockedUsRatings = [], blocksUnrated = false }: RatingLimits): boolean {
  return maxAge !== undefined || blockedUsRatings.length > 0 || blocksUnrated
}

export function exceeds(grade: Grade, { maxAge = Infinity, blockedUsRatings = [] }: RatingLimits): boolean {
  if (grade.scale === 'age') return grade.level > maxAge
  return US_GRADES.some((limit) => blockedUsRatings.includes(limit.name) && reaches(grade, limit))
}

export function reaches(grade: Grade, other: Grade): boolean {
  return grade.scale === other.scale && grade.level >= other.level
}
