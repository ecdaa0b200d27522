import { HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { charsetOf } from '../syntax/directives.js';
import { redirect } from './dispatch.js';
import type { TemplatePart } from './template-part.js';

/** `response`: the servlet API as far as EL and the scriptlet idioms reach it. */
export class HttpResponse {
  readonly #part: TemplatePart;

  constructor(part: TemplatePart) {
    this.#part = part;
  }

  get #reply(): FastifyReply {
    return this.#part.invocation.context.reply;
  }

  sendRedirect(location: string): never {
    return redirect(this.#part, location);
  }

  sendError(status: number, message = ''): never {
    throw new HttpException(message || `Status ${status}`, status);
  }

  getStatus(): number {
    return this.#reply.statusCode;
  }

  setStatus(status: number): void {
    this.#reply.code(status);
  }

  setHeader(name: string, value: string | number): void {
    if (name.toLowerCase() === 'content-type') this.setContentType(String(value));
    else this.#reply.header(name, String(value));
  }

  addHeader(name: string, value: string | number): void {
    const before = name.toLowerCase() === 'set-cookie' ? undefined : this.#reply.getHeader(name);
    this.setHeader(
      name,
      before === undefined || name.toLowerCase() === 'content-type' ? value : `${String(before)}, ${value}`,
    );
  }

  setIntHeader(name: string, value: number): void {
    this.setHeader(name, value);
  }

  addIntHeader(name: string, value: number): void {
    this.addHeader(name, value);
  }

  setDateHeader(name: string, milliseconds: number): void {
    this.setHeader(name, new Date(milliseconds).toUTCString());
  }

  addDateHeader(name: string, milliseconds: number): void {
    this.addHeader(name, new Date(milliseconds).toUTCString());
  }

  getContentType(): string {
    return String(this.#reply.getHeader('content-type') ?? 'text/html; charset=utf-8');
  }

  /** An included page has no say in it. */
  setContentType(type: string): void {
    const charset = charsetOf(type) === undefined ? `; charset=${this.getCharacterEncoding()}` : '';
    if (this.#part.page.isOutermost) this.#reply.header('content-type', type + charset);
  }

  getCharacterEncoding(): string {
    return charsetOf(this.getContentType()) ?? 'utf-8';
  }

  setCharacterEncoding(charset: string): void {
    this.setContentType(`${this.getContentType().split(';')[0]!}; charset=${charset}`);
  }

  /** A session's id never travels in an address. */
  encodeURL(url: string): string {
    return url;
  }

  encodeRedirectURL(url: string): string {
    return url;
  }
}
