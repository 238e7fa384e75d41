import type { Message } from './translation.js';

/** An expected refusal, such as a name that is taken. A fault in the program is an exception instead. */
export interface Failure<Code extends string = string> {
  ok: false;
  /** In kebab case. Logic and programs go by this, and never by the wording. */
  code: Code;
  /** Not yet translated, so that a page and a program's client can each put it in their own language. */
  message: Message;
  /** The input that is at fault, by its name in the form. */
  field?: string;
}

export interface Success<Value> {
  ok: true;
  value: Value;
}

/** What a use case that can be refused gives back. */
export type Result<Value = void, Code extends string = string> = Success<Value> | Failure<Code>;

export function success(): Success<void>;
export function success<Value>(value: Value): Success<Value>;
export function success(value?: unknown): Success<unknown> {
  return { ok: true, value };
}

/** Plain text is for staff. A sentence that a shopper may read comes from `message`, so that it is translated. */
export function failure<Code extends string>(
  code: Code,
  reason: Message | string,
  field?: string,
): Failure<Code> {
  return {
    ok: false,
    code,
    message: typeof reason === 'string' ? { text: reason } : reason,
    ...(field && { field }),
  };
}
