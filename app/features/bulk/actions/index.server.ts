import type { Action } from "../action.ts";
import type { ActionName } from "../run.ts";
import { extend, grant, revoke } from "./overrides.server.ts";
import { repair } from "./repair.server.ts";
import { send } from "./send.server.ts";
import { acknowledge, reopen, snooze } from "./triage.server.ts";

export const ACTIONS: Record<ActionName, Action> = {
  repair,
  acknowledge,
  snooze,
  reopen,
  grant,
  extend,
  revoke,
  send,
};
