export type { StatusVariables as Variables } from "./status-variables.ts";
