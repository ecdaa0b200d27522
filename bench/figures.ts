export const quantile = (numbers: readonly number[], share: number) =>
  Float64Array.from(numbers).toSorted()[Math.round((numbers.length - 1) * share)]!;

export const median = (numbers: readonly number[]) => quantile(numbers, 0.5);

export const whole = (number: number) => Math.round(number).toLocaleString('en-US');

export const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeadings(...headings: string[]): void {
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => '---'));
}
