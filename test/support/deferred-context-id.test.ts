import { ContextIdFactory } from '@nestjs/core';
import { expect, it, vi } from 'vitest';
import { deferContextId, setContextId } from '../../src/support/nest-internals.js';

function maker() {
  return vi.fn((request: object) => {
    const id = ContextIdFactory.getByRequest(request);
    setContextId(request, id);
    return id;
  });
}

it('makes the id once, when Nest first asks for it', () => {
  const [request, make] = [{}, maker()];
  deferContextId(request, make);
  deferContextId(request, make);
  expect(make).not.toHaveBeenCalled();
  expect(ContextIdFactory.getByRequest(request)).toBe(ContextIdFactory.getByRequest(request));
  expect(make).toHaveBeenCalledOnce();
});

it('keeps an id that the request has, or that middleware gave to the raw request', () => {
  const [own, raw, id] = [{}, {}, ContextIdFactory.create()];
  setContextId(own, id);
  setContextId(raw, id);
  for (const request of [own, { raw }]) {
    deferContextId(request, maker());
    expect(ContextIdFactory.getByRequest(request)).toBe(id);
  }
});
