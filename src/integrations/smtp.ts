import type { Mail } from '../domain/mail.js';

export interface Sender {
  name: string;
  address: string;
  replyTo: string | undefined;
}

export type Delivery =
  | { outcome: 'sent' }
  /** `refused` is the server's last word on this one message; `failed` is worth another try. */
  | { outcome: 'refused' | 'failed'; reason: string };

const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 15_000, socketTimeout: 30_000 };

interface SmtpError extends Error {
  command?: string;
  responseCode?: number;
}

/** A wrong or missing password also answers 5xx, but is the shop's to mend, so its mail must keep waiting. */
function isRefusal({ command, responseCode = 0, message }: SmtpError): boolean {
  if (responseCode === 530 || /\brelay(ing)? (access )?(denied|not)/i.test(message)) return false;
  return (command === 'RCPT TO' || command === 'DATA') && responseCode >= 500;
}

export async function sendOverSmtp(
  url: string,
  sender: Sender,
  mail: Mail & { reference: string },
): Promise<Delivery> {
  const { default: nodemailer } = await import('nodemailer');
  const transport = nodemailer.createTransport({
    ...TIMEOUTS,
    url,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  try {
    await transport.sendMail({
      from: { name: sender.name, address: sender.address },
      ...(sender.replyTo && { replyTo: sender.replyTo }),
      to: { name: '', address: mail.recipient },
      messageId: `<${mail.reference}@${sender.address.split('@').at(-1)}>`,
      subject: mail.subject,
      html: mail.html,
      text: mail.plain,
      headers: { 'Auto-Submitted': 'auto-generated', ...mail.headers },
    });
    return { outcome: 'sent' };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    return { outcome: isRefusal(error) ? 'refused' : 'failed', reason: error.message };
  } finally {
    transport.close();
  }
}
