// What the parts of a board profile are made of.

import * as v from 'valibot'

export function record<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) => {
    if (issue.expected === 'never') return `is not a setting; the settings here are ${Object.keys(entries).join(', ')}`
    return issue.expected === 'Object' ? 'must be an object' : 'is missing'
  })
}

export const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'))
