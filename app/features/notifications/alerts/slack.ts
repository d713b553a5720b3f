import { formatCount } from "#app/platform/lib/count.ts";
import type { AlertMessage } from "./alert.ts";

const MAX_NAME_LENGTH = 80;
const MAX_DETAIL_LENGTH = 400;
const MAX_SUMMARY_LENGTH = 1000;

/** Slack refuses a header of over 150 characters, and the mode may follow. */
const MAX_TITLE_LENGTH = 130;

/** Slack refuses a button with a longer address. */
const MAX_URL_LENGTH = 3000;

/** Slack reads no markup, mention or link in this kind of text, so customers' words go only here. */
const plainText = (text: string): object => ({ type: "plain_text", text, emoji: false });

/** On one line, so that a name cannot pose as a further item. */
function clipped(text: string, longest: number): string {
  const characters = [...text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, " ").trim()];
  const kept = characters.slice(0, longest).join("");
  const escaped = kept.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return characters.length > longest ? `${escaped}…` : escaped;
}

function itemBlock({ account, name, detail, url }: AlertMessage["items"][number]): object {
  const who = name ?? account;
  const lines = [who && clipped(who, MAX_NAME_LENGTH), clipped(detail, MAX_DETAIL_LENGTH)];

  return {
    type: "section",
    text: plainText(lines.filter(Boolean).join("\n")),
    ...(url && url.length <= MAX_URL_LENGTH && { accessory: button("Open account", url) }),
  };
}

const button = (label: string, url: string): object => ({
  type: "button",
  text: plainText(label),
  url,
});

export function slackBody({ title, mode, url, count, incident, items }: AlertMessage): object {
  const short = clipped(title, MAX_TITLE_LENGTH);
  const heading = mode === "live" ? short : `${short} (${mode} mode)`;
  const more = count - items.length;

  return {
    text: heading,
    unfurl_links: false,
    blocks: [
      { type: "header", text: plainText(heading) },
      ...(incident
        ? [{ type: "section", text: plainText(clipped(incident.summary, MAX_SUMMARY_LENGTH)) }]
        : []),
      ...items.map(itemBlock),
      ...(more > 0
        ? [{ type: "context", elements: [plainText(`And ${formatCount(more)} more.`)] }]
        : []),
      { type: "actions", elements: [button("Open the inspector", url)] },
    ],
  };
}
