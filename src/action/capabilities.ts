import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ActionContext, ActionParameters } from './action-context.js';
import type { Scope, Session } from './scope.js';

/** Parameters are bound to the model first, and views read it above the action. */
export interface ModelDriven<T> {
  getModel(): T;
}

/** Gets its model from the session or the request, through the `scopedModelDriven` interceptor. */
export interface ScopedModelDriven<T> extends ModelDriven<T> {
  setModel(model: T): void;
  setScopeKey?(key: string): void;
}

/** `prepare` runs before binding, after `prepareX` for the method `x`. */
export interface Preparable {
  prepare(context: ActionContext): unknown;
}

/** `validate` runs after the class-validator rules, and after `validateX` for the method `x`. */
export interface Validateable {
  validate(context: ActionContext): unknown;
}

export interface ParametersAware {
  withParameters(parameters: ActionParameters): void;
}

export interface RequestAware {
  withRequest(request: Scope): void;
}

export interface SessionAware {
  withSession(session: Session): void;
}

export interface ApplicationAware {
  withApplication(application: Scope): void;
}

export interface ServletRequestAware {
  withServletRequest(request: FastifyRequest): void;
}

export interface ServletResponseAware {
  withServletResponse(reply: FastifyReply): void;
}

export interface UploadedFile {
  /** The name of the form field. */
  readonly fieldName: string;
  /** The client's name for it, without folders. Show it; never use it as a path. */
  readonly originalName: string;
  /** As the client declared it. */
  readonly contentType: string;
  readonly size: number;
  /** A temporary file that is deleted when the reply is over. Move or copy it to keep it. */
  readonly path: string;
}

/** Receives the files that passed the limits, before binding and validation. */
export interface UploadedFilesAware {
  withUploadedFiles(files: UploadedFile[]): unknown;
}

/** Receives the cookies that the `cookie` interceptor took, by name. */
export interface CookiesAware {
  withCookies(cookies: ReadonlyMap<string, string>): unknown;
}

export interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly path?: string;
  readonly domain?: string;
  /** In seconds. Zero removes the cookie. Without it, or below zero, the cookie ends with the browser's session. */
  readonly maxAge?: number;
  readonly httpOnly?: boolean;
  readonly secure?: boolean;
  readonly sameSite?: 'strict' | 'lax' | 'none';
}

/** Gives the cookies that the `cookieProvider` interceptor sends, just before the result. */
export interface CookieProvider {
  getCookies(): Iterable<Cookie> | null | undefined | Promise<Iterable<Cookie> | null | undefined>;
}
