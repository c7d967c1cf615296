${policy}with Ada.Command_Line; use Ada.Command_Line;
with Ada.Text_IO;
with Interfaces.C;
with System;
with Monitor;
with Net;
with Tasks;

procedure Main is
   pragma Priority (System.Priority'First + Net.Control_Level + 1);

   function Is_Count (Text : String) return Boolean is
   begin
      for I in Text'Range loop
         if Text (I) not in '0' .. '9' then
            return False;
         end if;
      end loop;
      return Text'Length in 1 .. 18;
   end Is_Count;

   procedure End_With (Status : Exit_Status) is
      procedure Leave (Status : Interfaces.C.int);
      pragma Import (C, Leave, "exit");
   begin
      Set_Exit_Status (Status);
      Tasks.Stop;
      for Attempt in 1 .. 1_000 loop
         if Tasks.Have_Stopped then
            return;
         end if;
         delay 0.001;
      end loop;
      --  A body that cannot be aborted must not keep the program alive.
      Leave (Interfaces.C.int (Status));
   end End_With;

   Failed : Boolean;
begin
   if Argument_Count = 0 then
      Monitor.Watch (Is_Tracing => False, Firings => 0, Failed => Failed);
   elsif Argument_Count = 2
     and then Argument (1) = "--trace"
     and then Is_Count (Argument (2))
   then
      Monitor.Watch (True, Net.Count'Value (Argument (2)), Failed);
   else
      Ada.Text_IO.Put_Line
        (Ada.Text_IO.Standard_Error, "usage: main [--trace FIRINGS]");
      End_With (2);
      return;
   end if;
   End_With (Boolean'Pos (Failed));
exception
   when Error : others =>
      Monitor.Fail (Error);
      End_With (1);
end Main;
