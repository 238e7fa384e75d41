import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type Request, type RequestHandler, type Response } from 'express';

/** The first three strike before the request is carried out, and the last two after. */
export const FAULTS = ['throttle', 'error', 'timeout', 'lost-reply', 'garbled-reply'] as const;
export type Fault = (typeof FAULTS)[number];

export interface ApiRequest {
  method: string;
  path: string;
  text: string;
}

export interface Reply {
  status: number;
  body?: unknown;
}

/** Thrown by a handler to answer as the provider answers a request that it will not carry out. */
export class Refused extends Error {
  constructor(readonly reply: Reply) {
    super(JSON.stringify(reply.body));
  }
}

/** A local HTTP server that plays an outside service, and fails on demand. */
export abstract class StandIn {
  protected readonly app = express().use(express.text({ type: () => true, limit: '1mb' }));
  private server?: ReturnType<typeof this.app.listen>;
  url = '';
  /** Every API request so far. */
  readonly requests: ApiRequest[] = [];
  /** Requests that broke the provider's schema or rules. A test should end with none. */
  readonly violations: string[] = [];
  /** Asked about each API request. Replace it to inject faults at random. */
  faultFor: (request: ApiRequest) => Fault | undefined = () => undefined;

  /** The settings that point a shop, in this process or another, at this stand-in. */
  abstract get environment(): Record<string, string>;

  async listen() {
    this.server = this.app.listen(0, '127.0.0.1');
    await once(this.server, 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return this;
  }

  /** Drops the requests that were left unanswered, and goes on listening. */
  hangUp() {
    this.server?.closeAllConnections();
  }

  async close() {
    this.hangUp();
    await new Promise((resolve) => this.server?.close(resolve));
  }

  /** Fails one API request, after letting `skip` others through. */
  failNext(fault: Fault, skip = 0) {
    let seen = 0;
    this.faultFor = () => (seen++ === skip ? fault : undefined);
  }

  recover() {
    this.faultFor = () => undefined;
  }

  protected send(response: Response, { status, body }: Reply) {
    response.status(status).json(body);
  }

  protected replyOf(handle: () => Reply): Reply {
    try {
      return handle();
    } catch (error) {
      if (error instanceof Refused) return error.reply;
      this.violations.push(`The stand-in could not handle a request: ${error}`);
      return { status: 500 };
    }
  }

  protected api(handle: (request: Request<Record<string, string>>) => Reply): RequestHandler {
    return (request, response) => {
      const seen = { method: request.method, path: request.path, text: request.body ?? '' };
      this.requests.push(seen);
      const fault = this.faultFor(seen);
      if (fault === 'timeout') return;
      if (fault === 'throttle' || fault === 'error') {
        response.status(fault === 'error' ? 500 : 429).json({ error: { message: 'Try again later' } });
        return;
      }
      const reply = this.replyOf(() => handle(request));
      if (fault === 'lost-reply') request.socket.destroy();
      else if (fault === 'garbled-reply') response.type('html').send('<h1>Proxy error</h1>');
      else this.send(response, reply);
    };
  }
}
