import { Eta } from 'eta';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileEta } from '../../src/views/eta/compile-eta.js';
import { EtaFrame } from '../../src/views/eta/eta-frame.js';
import { etaTokens } from '../../src/views/eta/eta-internals.js';
import { settings, textOf } from '../property.js';

function run(source: string, autoTrim = true) {
  const template = compileEta(source, '/views/a b.eta', [], autoTrim);
  const frame = new EtaFrame({ locals: {} } as never, {});
  try {
    template.run({ a: '<a>', list: [1, 2] }, {} as never, frame);
    return frame.res;
  } catch (error) {
    return `line ${template.lineOf(error) ?? frame.line}`;
  }
}

describe("Eta's private parts, which src/views/eta/eta-internals.ts relies on, have not moved", () => {
  it('the parser gives text escaped for single quotes, and tags as { t, val }', () => {
    expect(etaTokens("a'\\\r\n<% x %>\n<%= y %><%~ z -%>\nb", 'f', true)).toEqual([
      { kind: 'text', code: "'a\\'\\\\\\n'", offset: 5 },
      { kind: 'code', code: 'x', offset: 8 },
      { kind: 'escaped', code: 'y', offset: 17 },
      { kind: 'raw', code: 'z', offset: 25 },
      { kind: 'text', code: "'b'", offset: 30 },
    ]);
  });

  it("the parser's errors name a line", () => {
    expect(() => etaTokens('a\n<%= 1', 'f', true)).toThrow(/^f:2: unclosed tag$/);
  });

  it('the language has no function that we lack', () => {
    const code = new Eta().compileToString('');
    const names = [...code.matchAll(/^(?:let|(?:async )?function) ([a-z]\w*)/gm)].map(([, name]) => name);
    expect(names.length).toBeGreaterThan(5);
    expect(names.filter((name) => !(name! in EtaFrame.prototype))).toEqual([]);
  });
});

const PIECES = [
  ['x', ' ', '\n', '\r\n', '\r', "'", '"', '\\', '`', '${a}', '\u2028', '%>', 'await', '😀'],
  ['<%= it.a %>', '<%~ it.a %>', '<%- = it.a -%>', '<%_ ~ it.a _%>', "<%= '%>' %>", '<%= `<%` %>'],
  ["<% /* it's */ %>", '<% // note\n %>', '<%\n%>', '<%= -1 %>', "<%= 'await (x)' %>", "<% output('o') %>"],
  ['<% it.list.forEach((n) => { %><%= n %>\n<% }); %>', '<% if (it.b) { %>y<% } -%>\n<% else { %>n<% } %>'],
  ["<%~ block('b', () => { %>\nd<% }) %>", '<%~ capture(() => { %>c<% }).toUpperCase() %>'],
].flat();

it('a template prints what Eta itself prints', () => {
  fc.assert(
    fc.property(textOf(PIECES), fc.boolean(), (source, autoTrim) => {
      const eta = new Eta(autoTrim ? {} : { autoTrim: false });
      expect(run(source, autoTrim)).toBe(eta.renderString(source, { a: '<a>', list: [1, 2] }));
    }),
    settings(300),
  );
});

it.each([
  ['<%= it.no.such %>', 0],
  ['<% if (it.no.such) { %>a<% } %>', 0],
  ['<%= [1,\n 2,\n it.no.such] %>', 2],
  ['<% if (false) { %>\n<% } else if (it.no.such) {} %>', 1],
  ["<% throw 'text' %>", 0],
])('an error in %j names its line, whatever comes before', (failing, further) => {
  fc.assert(
    fc.property(textOf(PIECES), (pieces) => {
      const before = `${pieces}.`;
      expect(run(`${before}${failing}\nz`)).toBe(`line ${before.split(/\r\n?|\n/).length + further}`);
    }),
    settings(40),
  );
});

it.each([
  ['<%= await it.a %>', true],
  ['<%= await (it.a) %>', true],
  ['<% for await (const a of it.list) {} %>', true],
  ['<% const load = async () => await (it.a) %>', false],
  ["We await <%= 'await' /* await (it) */ %>", false],
])('%s is async: %s', (source, isAsync) => {
  expect(compileEta(source, 'f').isAsync).toBe(isAsync);
});

it.each([
  ['a\n<% if ) { %>\nb', 2],
  ['a\r\n\r\n<%= f(1,\n 2 3) %>', 4],
  ['a\n<% if (1) { %>\nb\n', 3],
])('a syntax error in %j is at line %d', (source, line) => {
  expect(() => compileEta(source, 'f')).toThrow(`f:${line}: Bad template syntax`);
});

it.each(['<% if (1) { %>', '<% } %>'])('%s is told to match its brackets', (source) => {
  expect(() => compileEta(source, 'f')).toThrow('brackets do not match');
});
