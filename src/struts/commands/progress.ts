/** Fewer steps than this are over before anyone waits. */
const STEPS_A_LINE = 100;

/** Gives a function to call after each step. It reports on standard error, which leaves the output to programs. */
export function progress(doing: string, total: number): () => void {
  const { stderr } = process;
  let done = 0;
  return () => {
    done++;
    if (total < STEPS_A_LINE) return;
    if (stderr.isTTY) stderr.write(done === total ? '\r\u001b[K' : `\r${doing}: ${done} of ${total}`);
    else if (done % STEPS_A_LINE === 0) stderr.write(`${doing}: ${done} of ${total}\n`);
  };
}
