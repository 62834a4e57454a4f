// Applications, carousels, cues and alerts.

import { Form } from '../form'

export function form(_pid: i32, _tableId: i32): Form {
  return Form.Unwanted
}

export function read(_pid: i32, _section: usize, _end: usize): bool {
  return false
}
