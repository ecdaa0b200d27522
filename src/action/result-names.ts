// `as const` keeps the name in a method's inferred return type, where defineAction checks it.
export const SUCCESS = 'success' as const;
export const INPUT = 'input' as const;
export const ERROR = 'error' as const;
export const LOGIN = 'login' as const;
/** Runs no result: the action has written the reply itself, or it is empty. */
export const NONE = 'none' as const;
export const INVALID_TOKEN = 'invalid.token' as const;
