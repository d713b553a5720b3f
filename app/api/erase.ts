import { eraseAccount, erasureInput, erasureView } from "#app/features/privacy/erase.server.ts";
import { endpoint, idParams } from "./endpoint.ts";

export const ERASE_ENDPOINT = endpoint({
  method: "POST",
  path: "/api/v1/accounts/:id/erase",
  summary: "Erase an account's personal data for good. Its access does not change",
  permission: "eraseAccount",
  params: idParams,
  body: erasureInput,
  response: erasureView,
  handle: ({ inspector, actor, params, body }) => eraseAccount(inspector, actor, params.id, body),
});
