/** Lets an option be given more than once; otherwise the last would silently win. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
