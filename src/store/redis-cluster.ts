const SLOTS = 16_384;

interface Cluster {
  readonly slots?: readonly ({ readonly master?: { readonly address?: string } } | undefined)[];
}

/** As the cluster specification has it: CRC-16/XMODEM of what stands in the key's first braces. */
function slotOf(key: string): number {
  const open = key.indexOf('{');
  const close = open === -1 ? -1 : key.indexOf('}', open);
  let crc = 0;
  for (const byte of Buffer.from(close > open + 1 ? key.slice(open + 1, close) : key)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc % SLOTS;
}

/** The address of the node that a cluster client sends this key to. A client of one server has only one name. */
export function nodeOf(client: object, key: string): string {
  return (client as Cluster).slots?.[slotOf(key)]?.master?.address ?? '';
}
