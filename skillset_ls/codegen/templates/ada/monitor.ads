--  Is told of every firing, and decides none. It keeps the trace, watches the
--  deadlines, and sees when the run is over.

with Ada.Exceptions;
with Ada.Real_Time; use Ada.Real_Time;
with Net;           use Net;

package Monitor is

   procedure Await_Start (Start : out Time);

   procedure Note (Fired : Transition; Now : Time);
   --  Never blocks, so a protected action may call it.

   procedure Fail (Error : Ada.Exceptions.Exception_Occurrence);
   --  Ends the run, since a task would otherwise die in silence.

   procedure Watch (Is_Tracing : Boolean; Firings : Count; Failed : out Boolean);
   --  Starts the run, and returns when it is over.

end Monitor;
