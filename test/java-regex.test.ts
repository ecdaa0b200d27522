import { expect, it } from 'vitest';
import { javaRegex, javaSearchRegex } from '../src/support/java-regex.js';

it.each([
  [String.raw`ann|bob`, ['ann', 'bob'], ['anna', 'xbob', 'ann\n']],
  [String.raw`^[-a-z0-9._/~:?!&=\\]+$`, ['a-b&c=\\/'], ['a b', 'A']],
  [String.raw`[a-z_.\s-]*`, ['a b-c'], ['a\u00a0b', 'a,b']],
  [String.raw`[\w-.]+\@\-`, ['a-.@-'], ['a,@-']],
  [String.raw`[]a]+[^]]`, [']ab'], ['a]]]']],
  [String.raw`\p{Alpha}+\p{Punct}\P{Digit}`, ['ab!x'], ['é!x', 'ab!1', 'p{Alpha}']],
  [String.raw`\p{L}\pN\p{IsHan}[\u4e00-\u9fa5]{2}`, ['é1中汉字'], ['é1a汉字']],
  [String.raw`[a-z&&[^aeiou]]+`, ['xyz'], ['xaz', '&']],
  [String.raw`[a-c[x-z]]`, ['b', 'y'], ['m', 'b]']],
  [String.raw`(?i)abc`, ['ABC'], ['abd']],
  [String.raw`(?m)a$`, ['a'], ['a\nb', 'b\na']],
  [String.raw`\Qa.b*\E+\\Q`, ['a.b**\\Q'], ['axb\\Q']],
  [String.raw`\A\d++\z`, ['12'], ['1a']],
  [String.raw`a*+a`, [], ['aa']],
  [String.raw`(?>a|ab)(c)(?<x>d)\1\k<x>\2`, ['acdcdd'], ['abcdcdd']],
  [String.raw`(?=.*\d)(?!0).{3,}?`, ['a1b'], ['abc', '01b']],
  [String.raw`\x41\0101\t\uD83D\uDE00.}`, ['AA\t😀😀}'], []],
])('reads %s as Java does', (pattern, matches, others) => {
  expect([...matches, ...others].filter((text) => javaRegex(pattern).test(text))).toEqual(matches);
});

it.each(['(a', 'a)', '[a', '*a', 'a{', '[z-a]', 'a(?i)b', String.raw`\G`, String.raw`\p{InGreek}`, '\\'])(
  'refuses %s',
  (pattern) => {
    expect(() => javaRegex(pattern)).toThrow(`The pattern ${pattern} cannot be read`);
  },
);

it('finds every match, with the groups under the numbers that Java gives them', () => {
  expect('a1 b22'.replace(javaSearchRegex(String.raw`\p{Lower}++(\d+)`), '<$<$1>>')).toBe('<1> <22>');
});
