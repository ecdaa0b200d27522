import { listFiles } from '../../support/files.js';
import { isPrivate, realFileOf } from '../../support/web-files.js';
import type { Report } from '../report.js';

const PAGE = /\.(?:jspx?|eta)$/;

/** A link may lead into WEB-INF, or give a page an address that its filters and constraints do not name. */
export function isBehindLink(webRoot: string, file: string): boolean {
  return realFileOf(webRoot, file)?.normalize() !== file.normalize();
}

/** The addresses of the pages that only a result or an include may show. */
export function linkedPages(webRoot: string, report: Report): ReadonlySet<string> {
  const files = listFiles(webRoot).filter(
    (file) => PAGE.test(file) && !isPrivate(file) && isBehindLink(webRoot, file),
  );
  if (files.length > 0)
    report.warn(
      { file: files[0]!, line: 1 },
      `Pages behind a symbolic link (${files.length}, with this one) are not served at their own addresses. Copy those that should be.`,
    );
  return new Set(
    files.flatMap((file) =>
      file.endsWith('.eta') ? ['.jsp', '.jspx'].map((each) => `/${file.replace(PAGE, each)}`) : `/${file}`,
    ),
  );
}
