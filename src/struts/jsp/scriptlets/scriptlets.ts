import { escapeRegExp } from '../../../support/text.js';
import type { JavaNode, Place } from '../syntax/syntax-tree.js';
import { commentCode, placed, stringCode } from '../translation/eta-code.js';
import { countLineBreaks } from '../translation/lines.js';
import type { PageSettings } from '../translation/page-settings.js';
import type { Findings } from '../translation/findings.js';
import type { Variables } from '../translation/variables.js';
import {
  parseJavaExpression,
  parseJavaStatements,
  type JavaExpression,
  type JavaStatement,
} from './java-syntax.js';
import { JavaValues, isData, type JavaValue } from './java-values.js';

/** After these, nothing more of the page runs. */
const ENDS_PAGE = /\.(?:sendRedirect|sendError|forward)\(/;

/** Translates the idioms of scriptlets, and reports all other Java. */
export class Scriptlets {
  /** The static members of the piece of Java that is being read. */
  #statics: string[] = [];
  readonly #values = new JavaValues({
    local: (name) => this.variables.java(name) ?? this.#shared(name),
    staticMember: (owner, name) => {
      const [outer = '', ...inner] = owner.split('.');
      const imported = this.page.imports.find((path) => path.endsWith(`.${outer}`));
      const member = `${imported === undefined ? owner : [imported, ...inner].join('.')}@${name}`;
      this.#statics.push(member);
      return member;
    },
  });

  constructor(
    private readonly page: PageSettings,
    private readonly variables: Variables,
    private readonly findings: Findings,
  ) {}

  /** The value of `<%= %>`. For other Java, code that refuses to run. */
  value(node: JavaNode): JavaValue {
    const tree = parseJavaExpression(node.code);
    const value = this.#attempt(node, () => {
      const found = tree && this.#values.of(tree);
      return found && isData(found) ? found : undefined;
    });
    return value ?? { code: this.#refuse(node, node.code), type: 'object', isFixed: true };
  }

  /** Code for `<%= %>`. JSP prints a null as `null`. */
  printed(value: JavaValue): string {
    return value.isFixed && value.type !== 'static' ? value.code : `jsp.print(${value.code})`;
  }

  /** The code of `<% %>` or `<%! %>`, statement by statement. */
  statements(node: JavaNode): string {
    let hasEnded = false;
    const codes = parseJavaStatements(node.code).map((statement) => {
      const place = { line: node.line + countLineBreaks(node.code.slice(0, statement.start)) };
      if (statement.type === 'comment') return placed(place, commentCode(statement.text));
      if (statement.type === 'return' && hasEnded) return placed(place, 'return;');
      const code =
        node.role === 'scriptlet' ? this.#attempt(place, () => this.#statement(statement)) : undefined;
      hasEnded ||= ENDS_PAGE.test(code ?? '');
      if (hasEnded) this.findings.mayEnd();
      return placed(place, code === undefined ? this.#refuse(place, statement.source, ';') : `${code};`);
    });
    return codes.join(' ');
  }

  #attempt<T>(place: Place, translate: () => T | undefined): T | undefined {
    this.#statics = [];
    const result = translate();
    for (const member of result === undefined ? [] : this.#statics) {
      const remedy = 'Register it in the option expressions, under functions or constants.';
      this.findings.report(place, 'static', `${member} is static Java. ${remedy}`);
    }
    return result;
  }

  #refuse(place: Place, source: string, ending = ''): string {
    const start = source.trim().replace(/\s+/g, ' ');
    const message = `This Java must be ported by hand: ${start.length > 60 ? `${start.slice(0, 60)}…` : start}`;
    this.findings.report(place, 'scriptlet', message);
    return `jsp.notPorted(${place.line}, 'Java')${ending} ${commentCode(source.trim())}`;
  }

  #statement(statement: JavaStatement): string | undefined {
    if (statement.type === 'expression') return this.#call(statement.expression);
    if (statement.type !== 'declaration') return undefined;
    const codes: string[] = [];
    for (const [name, tree] of statement.variables) {
      const value = this.#values.of(tree);
      // A number that is declared is there to be computed with, which is no idiom.
      if (value === undefined || value.type === 'void' || /^-?\d/.test(value.code)) return undefined;
      const isShared = this.#isMentionedElsewhere(name);
      const code = isShared ? `jsp.shared.${name}` : this.variables.reserve(name);
      this.variables.declare(name, {
        code,
        type: statement.isText ? 'text' : value.type,
        isFixed: value.isFixed,
      });
      codes.push(`${isShared ? '' : 'const '}${code} = ${value.code}`);
    }
    return codes.join('; ');
  }

  #call(tree: JavaExpression): string | undefined {
    if (tree.type !== 'call') return undefined;
    if (tree.target.type !== 'name' || tree.target.text !== 'out') {
      const value = this.#values.of(tree);
      return value?.type === 'void' || value?.type === 'static' ? value.code : undefined;
    }
    const value = tree.args.length === 1 ? this.#values.of(tree.args[0]!) : undefined;
    if (value === undefined || !isData(value) || !/^(?:print|println|write)$/.test(tree.name))
      return undefined;
    const ending = tree.name === 'println' ? ` + ${stringCode('\n')}` : '';
    return `output(${tree.args[0]!.type === 'string' ? value.code : `jsp.print(${value.code})`}${ending})`;
  }

  #isMentionedElsewhere(name: string): boolean {
    return new RegExp(`(?<![\\w$.])${escapeRegExp(name)}(?![\\w$])`).test(this.page.relatedJava);
  }

  /** A variable that a file declares which includes this one, or which this one includes. */
  #shared(name: string, above: readonly string[] = []): JavaValue | undefined {
    const pattern = new RegExp(`\\b(String|Object)\\s+${escapeRegExp(name)}\\s*=([^;]*);`, 'g');
    const declarations = [
      ...new Map(Array.from(this.page.relatedJava.matchAll(pattern), (found) => [found[0], found])).values(),
    ];
    if (declarations.length === 0 || above.includes(name)) return undefined;
    const there = new JavaValues({
      local: (other) => this.#shared(other, [...above, name]),
      staticMember: () => '',
    });
    const isFixed = declarations.every(([, , code]) => {
      const tree = parseJavaExpression(code!);
      return tree !== undefined && there.of(tree)?.isFixed === true;
    });
    return {
      code: `jsp.shared.${name}`,
      type: declarations[0]![1] === 'String' ? 'text' : 'object',
      isFixed,
    };
  }
}
