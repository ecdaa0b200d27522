/** @jsxImportSource @kitajs/html */
import type { PropsWithChildren } from '@kitajs/html';

export function Layout({ title, children }: PropsWithChildren<{ title: string }>) {
  return (
    <html lang="en">
      <title safe>{title}</title>
      <body>{children}</body>
    </html>
  );
}
