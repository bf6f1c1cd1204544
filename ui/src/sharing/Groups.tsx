import { Trash2, User } from "lucide-react";
import { useState } from "react";
import type { EditGroup, Group } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { Chip } from "../controls/Chip";
import { confirm } from "../controls/confirm";
import { InlineField, named, Select, TextField } from "../controls/Field";
import { Form } from "../controls/Form";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useMembers } from "../core/workspace";

function GroupCard({ group: { name, members } }: { group: Group }) {
  const outside = useMembers()
    .map((member) => member.name)
    .filter((other) => !members.includes(other));
  const edit = (change: Partial<EditGroup>) => perform("group.edit", { name, ...change });
  async function remove() {
    const text = "Its members lose whatever was granted to the group.";
    if (await confirm({ title: `Delete the group “${name}”?`, text, accept: "Delete group", danger: true }))
      await perform("group.delete", { name });
  }
  return (
    <li aria-label={name} className="grid grid-cols-1 gap-2 rounded-xl border p-2">
      <div className="flex items-center gap-1.5">
        <InlineField
          label={`Name of ${name}`}
          className="h-8 flex-1 rounded-md px-2 font-medium hover:bg-hover"
          value={name}
          onSave={(new_name) => edit({ new_name })}
        />
        {outside.length > 0 && (
          <Select
            aria-label={`Add a member to ${name}`}
            className="w-40"
            value=""
            onChange={(member) => edit({ add: [member] })}
            options={[["", "Add a member…"], ...named(outside)]}
          />
        )}
        <IconButton label={`Delete ${name}`} icon={Trash2} onClick={remove} />
      </div>
      <div className="caption flex flex-wrap gap-1.5 px-2 pb-1">
        {members.length === 0 && "No one is in it yet."}
        {members.map((member) => (
          <Chip key={member} icon={User} label={member} onRemove={() => edit({ remove: [member] })} />
        ))}
      </div>
    </li>
  );
}

export function Groups() {
  const groups = useData("group.list", {}).data ?? [];
  const [name, setName] = useState("");
  const create = useCommand("group.create");
  return (
    <>
      <Form onSubmit={async () => (await create.run({ name: name.trim() })) && setName("")}>
        <TextField
          label="New group"
          required
          placeholder="Editors"
          hint="Grant an item or a folder to a group, and whoever is in the group has it."
          value={name}
          onChange={setName}
          beside={
            <Button type="submit" busy={create.pending}>
              Create group
            </Button>
          }
        />
        <FailureNote error={create.error} />
      </Form>
      <ul aria-label="Groups" className="grid grid-cols-1 gap-2 empty:hidden">
        {groups.map((group) => (
          <GroupCard key={group.name} group={group} />
        ))}
      </ul>
    </>
  );
}
