export function modelLabel({ name, target }: { name: string; target: string | null }): string {
  return target ? `${name} (${target})` : name;
}
