import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Step } from './work.js';

export interface Reply {
  readonly status: number;
  readonly head: string;
  /** Empty unless it was asked for, or holds a token. */
  readonly page: string;
}

export const TOKEN = /(?<=name="token" value=")[^"]+/;

const TIMEOUT_MS = 30_000;
const BROWSER =
  'Accept: text/html,*/*;q=0.8\r\nAccept-Language: en-US,en;q=0.9\r\nSec-Fetch-Site: same-origin';
const FORM = 'Content-Type: application/x-www-form-urlencoded';
const incoming = Buffer.alloc(2 ** 18);

interface Pending {
  readonly step: Step;
  readonly keepsPage: boolean;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (error: Error) => void;
  head: string;
  page: string;
  /** Bytes of the body that are still to come, once the head is whole. */
  missing?: number;
}

/**
 * One connection that keeps its cookie and the token of its last form, as a browser does. It speaks just enough
 * HTTP for that, because Node's own client costs more than the servers that it would measure.
 */
export class Visitor {
  readonly #socket: Socket;
  #cookie = '';
  #token: string | undefined;
  #pending: Pending | undefined;

  private constructor(private readonly port: number) {
    const callback = (length: number) => (this.#receive(incoming.subarray(0, length)), true);
    this.#socket = connect({
      host: '127.0.0.1',
      port,
      noDelay: true,
      onread: { buffer: incoming, callback },
    });
    this.#socket.setTimeout(TIMEOUT_MS, () =>
      this.#pending?.reject(new Error('The server does not answer.')),
    );
    this.#socket.on('error', (error) => this.#pending?.reject(error));
    this.#socket.on('close', () => this.#pending?.reject(new Error('The server closed the connection.')));
  }

  static async connect(port: number): Promise<Visitor> {
    const visitor = new Visitor(port);
    await once(visitor.#socket, 'connect');
    return visitor;
  }

  /** Rejects if the status is not the step's. */
  send(step: Step, keepsPage = step.givesToken === true): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.#pending = { step, keepsPage, resolve, reject, head: '', page: '' };
      this.#socket.write(this.#request(step), 'latin1');
    });
  }

  close(): void {
    this.#socket.destroy();
  }

  #request({ path, fields }: Step): string {
    const rest = `${path} HTTP/1.1\r\nHost: 127.0.0.1:${this.port}\r\n${BROWSER}\r\n${this.#cookie}`;
    if (fields === undefined) return `GET ${rest}\r\n`;
    const body =
      this.#token === undefined ? fields : `struts.token.name=token&token=${this.#token}&${fields}`;
    return `POST ${rest}${FORM}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  }

  #receive(bytes: Buffer): void {
    const pending = this.#pending!;
    if (pending.missing === undefined) {
      // Node writes a head in one piece, and loopback does not split anything so small.
      const end = bytes.indexOf('\r\n\r\n');
      pending.head = bytes.toString('latin1', 0, end);
      const length = /\ncontent-length: (\d+)/i.exec(pending.head)?.[1];
      if (length === undefined)
        return pending.reject(new Error(`${pending.step.path} has no Content-Length.`));
      pending.missing = Number(length);
      bytes = bytes.subarray(end + 4);
    }
    if (pending.keepsPage) pending.page += bytes.toString('latin1');
    if ((pending.missing -= bytes.length) === 0) this.#finish(pending);
  }

  #finish({ step, head, page, resolve, reject }: Pending): void {
    this.#pending = undefined;
    const status = Number(head.slice(9, 12));
    if (status !== (step.status ?? 200))
      return reject(new Error(`${step.path} answered:\n${head}\n\n${page}`));
    const cookie = /\nset-cookie: ([^;\r]+)/i.exec(head)?.[1];
    if (cookie !== undefined) this.#cookie = `Cookie: ${cookie}\r\n`;
    if (step.givesToken === true) this.#token = TOKEN.exec(page)?.[0];
    resolve({ status, head, page });
  }
}
