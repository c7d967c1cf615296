generic
   type Item is private;
package Queues is

   type Queue is limited private;

   function Length (Self : Queue) return Natural;
   function First (Self : Queue) return Item;
   procedure Append (Self : in out Queue; Value : Item);
   procedure Remove_First (Self : in out Queue);

private

   type Node;
   type Link is access Node;

   type Node is record
      Value : Item;
      Next  : Link;
   end record;

   type Queue is limited record
      Head, Tail : Link;
      Size       : Natural := 0;
   end record;

end Queues;
