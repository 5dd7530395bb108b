import { decodeFragment, encodeFragment, type SharedProgram } from "../share-link.ts";
import { offerText } from "./dialogs.ts";
import type { Page } from "./panels/panel.ts";

/** Copies a link that holds the program, and shows it too. */
export async function offerLink(program: SharedProgram): Promise<void> {
  const link = location.origin + location.pathname + (await encodeFragment(program));
  // A page that is served over plain HTTP has no clipboard.
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const detail = "The whole program is in the link. Whoever opens it sees the program, and chooses whether to run it.";
  await offerText(copied ? "Link copied" : "Copy this link", detail, link);
}

/** Shows the program that is in the page's address, if one is. Only the user can run it. */
export async function openLink(page: Page): Promise<void> {
  const { hash } = location;
  // The token is in a cookie by now. Taking it and the program out of the address keeps both out of the history.
  history.replaceState(null, "", location.pathname);
  const program = await decodeFragment(hash);
  if (program) await page.edit({ ...program, fromLink: true });
}
