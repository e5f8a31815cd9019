import {
  ApplicationCommandOptionType,
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  InteractionContextType,
  MessageFlags,
  PermissionFlagsBits,
  type RESTPostAPIChatInputApplicationCommandsJSONBody,
} from "discord.js";
import { within } from "../../chain/waiting.ts";
import type { CommandSpec, Inbox, Reply } from "../../commands/core/types.ts";
import { truncate } from "../../governance/format.ts";
import { cleanText, splitCommand } from "../text.ts";
import { callerOf, PICKABLE_CHANNELS } from "./caller.ts";
import { commandOf, renderDiscord } from "./render.ts";

const MAX_CHOICES = 25;
const MAX_TEXT = 100;
/** How long autocomplete may take. It cannot be deferred, and must reach Discord within three seconds. */
const SUGGESTION_TIMEOUT_MS = 2000;
/** The answer to an unknown command. Discord would show an unanswered interaction as a failure. */
const UNKNOWN: Reply = {
  message: { lines: [["There is no such command. Try ", { kind: "command", name: "help" }]] },
  refused: true,
};

type CommandIds = Map<string, string>;

export function toSlashCommand(spec: CommandSpec): RESTPostAPIChatInputApplicationCommandsJSONBody {
  return {
    name: spec.name,
    description: truncate(spec.description, MAX_TEXT),
    contexts: [InteractionContextType.Guild, InteractionContextType.BotDM],
    ...(spec.admin && { default_member_permissions: String(PermissionFlagsBits.ManageGuild) }),
    options: spec.options
      .toSorted((a, b) => Number(b.required ?? false) - Number(a.required ?? false))
      .map(({ name, description, required = false, autocomplete, picksChannel }) => ({
        name,
        description: truncate(description, MAX_TEXT),
        required,
        ...(picksChannel
          ? { type: ApplicationCommandOptionType.Channel as const, channel_types: [...PICKABLE_CHANNELS] }
          : { type: ApplicationCommandOptionType.String as const, ...(autocomplete && { autocomplete }) }),
      })),
  };
}

/** Answers a slash command, a pressed button or a request for suggestions. */
export async function answer(interaction: Interaction, inbox: Inbox, ids: CommandIds): Promise<void> {
  if (interaction.isChatInputCommand()) await answerCommand(interaction, inbox, ids);
  else if (interaction.isButton()) await answerPress(interaction, inbox, ids);
  else if (interaction.isAutocomplete()) await suggest(interaction, inbox);
}

async function answerCommand(interaction: ChatInputCommandInteraction, inbox: Inbox, ids: CommandIds): Promise<void> {
  const name = interaction.commandName;
  const ephemeral = isPersonal(inbox, name) && interaction.inGuild();
  await interaction.deferReply(ephemeral ? { flags: MessageFlags.Ephemeral } : {});
  const { channel } = interaction;
  // A thread has the id of the message that began it, and that message's title as its name.
  const inOwnThread = channel?.isThread() && channel.ownerId === interaction.client.user.id;
  const request = {
    ...callerOf(interaction, ephemeral),
    name,
    args: argsOf(interaction),
    ...(inOwnThread && { repliedTo: { id: channel.id, text: channel.name } }),
  };
  const reply = (await inbox.handle(request)) ?? UNKNOWN;
  const { id } = await interaction.editReply(renderDiscord(reply.message, ids));
  if (!ephemeral) await reply.onPosted?.({ id });
}

/**
 * Answers a pressed button. It first defers as an update, which shows nothing, so that the answer can still either
 * replace the message or follow it.
 */
async function answerPress(interaction: ButtonInteraction, inbox: Inbox, ids: CommandIds): Promise<void> {
  await interaction.deferUpdate();
  const command = splitCommand(commandOf(interaction.customId));
  const onEphemeral = interaction.message.flags.has(MessageFlags.Ephemeral);
  const personal = isPersonal(inbox, command.name);
  const caller = callerOf(interaction, onEphemeral || personal);
  const reply = (await inbox.handle({ ...caller, ...command, pressed: true })) ?? UNKNOWN;
  const content = renderDiscord(reply.message, ids);

  const wouldExpose = personal && interaction.inGuild() && !onEphemeral;
  if (!reply.replace || reply.refused || wouldExpose) {
    await interaction.followUp({ ...content, flags: MessageFlags.Ephemeral });
    return;
  }
  await interaction.editReply(content);
  if (!onEphemeral) await reply.onPosted?.({ id: interaction.message.id });
}

async function suggest(interaction: AutocompleteInteraction, inbox: Inbox): Promise<void> {
  const request = { ...callerOf(interaction, true), name: interaction.commandName, args: argsOf(interaction) };
  const found = await within(SUGGESTION_TIMEOUT_MS, inbox.complete(request, interaction.options.getFocused(true).name));
  const choices = (found ?? [])
    .filter(({ value }) => value.length > 0 && value.length <= MAX_TEXT)
    .map(({ label, value }) => ({ name: truncate(cleanText(label).trim(), MAX_TEXT) || value, value }));
  await interaction.respond(choices.slice(0, MAX_CHOICES));
}

function isPersonal(inbox: Inbox, name: string): boolean {
  return inbox.commands.some((spec) => spec.name === name && spec.personal);
}

function argsOf({ options }: ChatInputCommandInteraction | AutocompleteInteraction): Record<string, string> {
  return Object.fromEntries(options.data.map(({ name, value }) => [name, String(value ?? "")]));
}
