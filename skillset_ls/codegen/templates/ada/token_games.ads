--  The marking and the clocks of the net, or of a part of it.
--
--  A firing is dated with the instant at which it was due, not with the later
--  one at which the program got round to it. So periods do not drift.

with Ada.Real_Time; use Ada.Real_Time;
with Net;           use Net;

package Token_Games is

   Never : constant Time := Time_Last;

   Every_Transition : constant Transition_Set := (others => True);

   function Later (One, Other : Time) return Time;

   type Game is private;

   function New_Game (Places : Place_Set := (others => True)) return Game;
   --  Arcs to other places are ignored.

   procedure Allow (Self : in out Game; Which : Transition_Set; Now : Time);
   --  Only these transitions count as enabled. At first none does.

   function Is_Alive (Self : Game) return Boolean;
   --  Whether any transition can still fire, now or later.

   function Run_Of (Self : Game; Which : Transition) return Count;
   --  A number for the present stretch in which it is enabled, or else 0.

   function Awaits_Body (Self : Game; Which : Transition) return Boolean;

   procedure Finish
     (Self : in out Game; Which : Transition; Run : Count; Now : Time);
   --  Notes that a body has returned. That of an earlier run is ignored.

   function Earliest (Self : Game; Which : Transition) return Time;
   --  When it can fire, if nothing else fires first.

   function Next_Instant (Self : Game; Among : Transition_Set) return Time;

   function Pick
     (Self : Game; Among : Transition_Set; Now : Time) return Transition;
   --  The transition to fire at the next instant.

   procedure Fire (Self : in out Game; Fired : Transition; Now : Time);

private

   type Timer is record
      Run         : Count := 0;
      Zero        : Time := Never;  --  Moves on while the clock stands still.
      Stopped_At  : Time := Never;
      Finished_At : Time := Never;
      Fired_At, Really_Fired_At : Time := Time_First;
   end record;

   type Timer_Table is array (Transition) of Timer;

   type Game is record
      Places  : Place_Set := (others => True);
      Allowed : Transition_Set := (others => False);
      Tokens  : Marking := Initial_Marking;
      Timers  : Timer_Table;
      Runs    : Count := 0;
   end record;

end Token_Games;
