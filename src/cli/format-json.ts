/** JSON for people to read and edit: indented, with each list of plain values on one line. */
export function formatJson(value: unknown): string {
  const format = (item: unknown, indent: string): string => {
    if (typeof item !== "object" || item === null) return JSON.stringify(item);
    const isList = Array.isArray(item);
    const entries = Object.entries(item).filter(([, member]) => member !== undefined);
    const parts = entries.map(
      ([key, member]) => (isList ? "" : `${JSON.stringify(key)}: `) + format(member, `${indent}  `),
    );
    if (isList && item.every((member) => typeof member !== "object")) return `[${parts.join(", ")}]`;
    const [open, close] = isList ? "[]" : "{}";
    return parts.length === 0 ? "{}" : `${open}\n${indent}  ${parts.join(`,\n${indent}  `)}\n${indent}${close}`;
  };
  return `${format(value, "")}\n`;
}
