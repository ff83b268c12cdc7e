/** The name in a Host header or server name. An IP address or a placeholder such as `_` names no site. */
export function loggedHost(text: string | undefined): string {
  const name = /^(?:https?:\/\/)?((?:[\w-]{1,63}\.){0,20}[a-z][\w-]{0,62})\.?(?::\d+)?$/i.exec(text ?? "")?.[1];
  return name?.toLowerCase() ?? "";
}
