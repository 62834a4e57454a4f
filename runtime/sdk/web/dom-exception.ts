/** Web IDL §2.8.1: the names that have a legacy code, each with its constant. */
const LEGACY: Record<string, [code: number, constant: string]> = {
  IndexSizeError: [1, 'INDEX_SIZE'],
  HierarchyRequestError: [3, 'HIERARCHY_REQUEST'],
  WrongDocumentError: [4, 'WRONG_DOCUMENT'],
  InvalidCharacterError: [5, 'INVALID_CHARACTER'],
  NoModificationAllowedError: [7, 'NO_MODIFICATION_ALLOWED'],
  NotFoundError: [8, 'NOT_FOUND'],
  NotSupportedError: [9, 'NOT_SUPPORTED'],
  InUseAttributeError: [10, 'INUSE_ATTRIBUTE'],
  InvalidStateError: [11, 'INVALID_STATE'],
  SyntaxError: [12, 'SYNTAX'],
  InvalidModificationError: [13, 'INVALID_MODIFICATION'],
  NamespaceError: [14, 'NAMESPACE'],
  InvalidAccessError: [15, 'INVALID_ACCESS'],
  TypeMismatchError: [17, 'TYPE_MISMATCH'],
  SecurityError: [18, 'SECURITY'],
  NetworkError: [19, 'NETWORK'],
  AbortError: [20, 'ABORT'],
  URLMismatchError: [21, 'URL_MISMATCH'],
  QuotaExceededError: [22, 'QUOTA_EXCEEDED'],
  TimeoutError: [23, 'TIMEOUT'],
  InvalidNodeTypeError: [24, 'INVALID_NODE_TYPE'],
  DataCloneError: [25, 'DATA_CLONE'],
}

export class DOMException extends Error {
  constructor(message = '', name = 'Error') {
    super(message)
    this.name = name
  }

  get code(): number {
    return LEGACY[this.name]?.[0] ?? 0
  }
}

for (const [value, constant] of Object.values(LEGACY))
  for (const holder of [DOMException, DOMException.prototype])
    Object.defineProperty(holder, `${constant}_ERR`, { value })
