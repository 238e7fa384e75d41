import { z } from 'zod';
import { type CallLimits, callJson, NoAnswer, Refusal, shaped } from '../../remote/json-call.js';

/** The API is XML underneath: the keys of `fields` must come in the order of its schema. */
export type AuthorizeNetApi = <Shape>(
  request: string,
  fields: object,
  reply: z.ZodType<Shape>,
) => Promise<Shape>;

const envelope = z.object({
  messages: z.object({
    resultCode: z.string(),
    message: z.array(z.object({ code: z.string(), text: z.string() })),
  }),
  transactionResponse: z
    .object({ errors: z.array(z.object({ errorCode: z.string(), errorText: z.string() })).optional() })
    .optional(),
});

/** Its own faults and maintenance, a duplicate of a request still running, and the processor's time-outs. */
const PASSING_CODES = new Set(
  'E00001 E00053 E00104 11 19 20 21 22 23 25 26 57 58 59 60 61 62 63 120 121 122'.split(' '),
);

export function authorizeNetApi(
  origin: string,
  merchantAuthentication: { name: string; transactionKey: string },
  limits: CallLimits,
): AuthorizeNetApi {
  return async (request, fields, reply) => {
    const { body } = await callJson(
      `${origin}/xml/v1/request.api`,
      {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ [request]: { merchantAuthentication, ...fields } }),
      },
      limits,
    );
    // Failures come as HTTP 200, and a declined transaction may even come as `Ok`.
    const { messages, transactionResponse } = shaped(envelope, body);
    const error = transactionResponse?.errors?.[0];
    if (messages.resultCode === 'Ok' && !error) return shaped(reply, body);
    const code = error?.errorCode ?? messages.message[0]?.code ?? '';
    const words = `${error?.errorText ?? messages.message[0]?.text} (${code})`;
    throw PASSING_CODES.has(code) ? new NoAnswer(words) : new Refusal(words, code);
  };
}
