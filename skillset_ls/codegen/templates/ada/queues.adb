with Ada.Unchecked_Deallocation;

package body Queues is

   procedure Free is new Ada.Unchecked_Deallocation (Node, Link);

   function Length (Self : Queue) return Natural is
   begin
      return Self.Size;
   end Length;

   function First (Self : Queue) return Item is
   begin
      return Self.Head.Value;
   end First;

   procedure Append (Self : in out Queue; Value : Item) is
      Added : constant Link := new Node'(Value, null);
   begin
      if Self.Size = 0 then
         Self.Head := Added;
      else
         Self.Tail.Next := Added;
      end if;
      Self.Tail := Added;
      Self.Size := Self.Size + 1;
   end Append;

   procedure Remove_First (Self : in out Queue) is
      Removed : Link := Self.Head;
   begin
      Self.Head := Removed.Next;
      Self.Size := Self.Size - 1;
      Free (Removed);
   end Remove_First;

end Queues;
