export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[text](command:...)` into a link, which a path or a program's output must not become. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
