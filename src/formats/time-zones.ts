/** Before Node 22, `Intl` takes no offsets, so each stands for a zone that keeps it all year. */
const ZONES_AT: Readonly<Record<string, string>> = {
  '-9:30': 'Pacific/Marquesas',
  '+3:30': 'Asia/Tehran',
  '+4:30': 'Asia/Kabul',
  '+5:30': 'Asia/Kolkata',
  '+5:45': 'Asia/Kathmandu',
  '+6:30': 'Asia/Yangon',
  '+8:45': 'Australia/Eucla',
  '+9:30': 'Australia/Darwin',
};

/** A zone as Java names it, such as `GMT+8`, as `Intl` does. Like Java, it takes GMT for one that it does not know. */
export function timeZoneOf(id: string): string {
  const [, sign, hours = '', minutes = '00'] = /^GMT([+-])(\d\d?):?(\d\d)?$/.exec(id) ?? [];
  const offset =
    minutes === '00'
      ? `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}`
      : (ZONES_AT[`${sign}${Number(hours)}:${minutes}`] ?? `${sign}${hours.padStart(2, '0')}:${minutes}`);
  try {
    return new Intl.DateTimeFormat('en', { timeZone: sign === undefined ? id : offset }).resolvedOptions()
      .timeZone;
  } catch {
    return 'UTC';
  }
}
