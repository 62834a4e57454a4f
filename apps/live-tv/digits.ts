/** What a field of digits holds after the key. Left rubs one out. */
export function editDigits(digits: string, key: string, maxLength: number): string {
  if (key === 'ArrowLeft') return digits.slice(0, -1)
  return /^\d$/.test(key) ? (digits + key).slice(0, maxLength) : digits
}
