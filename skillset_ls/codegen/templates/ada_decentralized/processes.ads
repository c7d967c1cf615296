--  What the task of a sequential process is built from.

with Ada.Real_Time; use Ada.Real_Time;
with Net;           use Net;
with Partition;     use Partition;
with Token_Games;   use Token_Games;

package Processes is

   type Advice is record
      Has_Moved : Boolean := False;
      Has_Work  : Boolean := False;
      Which     : Transition := Transition'First;  --  What fired, or is to be run.
      Run       : Count := 0;
      Instant   : Time := Never;  --  When it fired, or when to ask again.
   end record;

   type Offer_Table is array (Process) of Transition_Set;
   type Advice_Table is array (Process) of Advice;

   --  Holds the places that some transitions have to see or change at one stroke.
   protected type Shared is

      procedure Offer (Who : Process; Ways_Out : Transition_List; Now : Time);
      --  The process has reached a place, and waits for one of these to fire.

      procedure Fire (Fired : Transition; Now : Time);

      procedure Advise (Who : Process; Next : out Advice);
      --  Fires what is due for the process, or else tells it what to wait for.

      procedure Finish (Work : Advice);

      entry Await_Change (Process);

   private
      State   : Game := New_Game (Shared_Places);
      Offers  : Offer_Table := (others => (others => False));
      Moves   : Advice_Table;
      Changed : Process_Set := (others => False);
   end Shared;

   procedure Work (Which : Transition; Last_Update : in out Time);
   --  Runs a body that nothing can interrupt, at its priority.

   procedure Decide
     (Places      : in out Shared;
      Who         : Process;
      Ways_Out    : Transition_List;
      Last_Update : in out Time;
      Fired       : out Transition);
   --  Waits until one of the transitions has fired. Meanwhile it runs the body
   --  of the CODE transition among them, and aborts it if another comes first.

end Processes;
