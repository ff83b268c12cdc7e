import { createTransport } from "nodemailer";
import type { Env } from "~/base/env.server";
import { messageOf, UserError } from "~/base/errors";
import { postJson } from "~/base/network/guarded-request.server";
import type { RecipientKind } from "./alert";

const SMTP_TIMEOUT_MS = 15_000;

export interface Message {
  /** The same on every retry, so that a receiver can drop a repeat. */
  id: string;
  site: string;
  kind: string;
  title: string;
  body: string;
  path?: string;
}

type Sender = (env: Env, address: string, message: Message & { url?: string }) => Promise<void>;

const asText = ({ body, url }: { body: string; url?: string }): string => (url ? `${body}\n${url}` : body);

/** Slack reads <…> as a link or a mention, and paths come from strangers. */
const escapeForSlack = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const SENDERS: Record<RecipientKind, Sender> = {
  webhook: (env, address, message) => postJson(address, message, { allowPrivate: env.PATHMEND_ALLOW_PRIVATE }),

  slack(env, address, message) {
    const text = escapeForSlack(`${message.site}: ${message.title}\n${asText(message)}`);
    return postJson(
      address,
      { text, mrkdwn: false, unfurl_links: false },
      { allowPrivate: env.PATHMEND_ALLOW_PRIVATE },
    );
  },

  async email(env, address, message) {
    if (!env.PATHMEND_SMTP_URL)
      throw new UserError("no_smtp", "No mail server is set. The operator sets PATHMEND_SMTP_URL.", 422);
    const timeouts = {
      connectionTimeout: SMTP_TIMEOUT_MS,
      greetingTimeout: SMTP_TIMEOUT_MS,
      socketTimeout: SMTP_TIMEOUT_MS,
    };
    const mail = {
      from: env.PATHMEND_MAIL_FROM,
      to: address,
      subject: `${message.site}: ${message.title}`,
      text: asText(message),
    };
    try {
      await createTransport({ url: env.PATHMEND_SMTP_URL, ...timeouts }).sendMail(mail);
    } catch (error) {
      throw new UserError("mail_failed", `The mail was not sent: ${messageOf(error)}`, 422);
    }
  },
};

export function send(
  env: Env,
  recipient: { kind: string; address: string },
  message: Message,
  link?: string | null,
): Promise<void> {
  const url = env.PATHMEND_URL && `${env.PATHMEND_URL}/sites/${message.site}${link ? `/${link}` : ""}`;
  return SENDERS[recipient.kind as RecipientKind](env, recipient.address, { ...message, url });
}
