with Ada.Dynamic_Priorities; use Ada.Dynamic_Priorities;
with System;
with Execute;
with Monitor;

package body Processes is

   --  A net may have only one transition, place or process to compare.
   pragma Warnings (Off, "condition can only be*");

   function Led_By (Who : Process) return Transition_Set is
      Result : Transition_Set;
   begin
      for T in Transition loop
         Result (T) := Owners (T).Leader = Who;
      end loop;
      return Result;
   end Led_By;

   function Offered_By_All (Offers : Offer_Table) return Transition_Set is
      Result : Transition_Set := Every_Transition;
   begin
      for T in Transition loop
         for P in Process loop
            if Owners (T).Parties (P) and not Offers (P) (T) then
               Result (T) := False;
            end if;
         end loop;
      end loop;
      return Result;
   end Offered_By_All;

   protected body Shared is

      procedure Wake_Leaders (Before : Game) is
      begin
         for T in Transition loop
            if Run_Of (State, T) /= Run_Of (Before, T)
              or else Earliest (State, T) /= Earliest (Before, T)
            then
               Changed (Owners (T).Leader) := True;
            end if;
         end loop;
      end Wake_Leaders;

      procedure Fire_If_Due (Who : Process) is
         Due : constant Time := Next_Instant (State, Led_By (Who));
      begin
         if Due <= Clock then
            Fire (Pick (State, Led_By (Who), Due), Due);
         end if;
         Changed (Who) := False;
      end Fire_If_Due;

      procedure Offer (Who : Process; Ways_Out : Transition_List; Now : Time) is
         Before : constant Game := State;
      begin
         for W in Ways_Out'Range loop
            Offers (Who) (Ways_Out (W)) := True;
         end loop;
         Moves (Who).Has_Moved := False;
         Allow (State, Offered_By_All (Offers), Now);
         Wake_Leaders (Before);
      end Offer;

      procedure Fire (Fired : Transition; Now : Time) is
         Before : constant Game := State;
      begin
         for P in Process loop
            if Owners (Fired).Parties (P) then
               Offers (P) := (others => False);
               Moves (P) := (True, False, Fired, 0, Now);
               Changed (P) := True;
            end if;
         end loop;
         Allow (State, Offered_By_All (Offers), Now);
         Fire (State, Fired, Now);
         Monitor.Note (Fired, Now);
         Wake_Leaders (Before);
      end Fire;

      procedure Advise (Who : Process; Next : out Advice) is
      begin
         Fire_If_Due (Who);
         Next := Moves (Who);
         if not Next.Has_Moved then
            Next.Instant := Next_Instant (State, Led_By (Who));
            for T in Transition loop
               if Owners (T).Leader = Who and then Awaits_Body (State, T) then
                  Next := (False, True, T, Run_Of (State, T), Next.Instant);
               end if;
            end loop;
         end if;
      end Advise;

      procedure Finish (Work : Advice) is
      begin
         Finish (State, Work.Which, Work.Run, Clock);
      end Finish;

      --  Firing here hands a token over at once, even to a preempted task.
      entry Await_Change (for Who in Process) when Changed (Who) is
      begin
         Fire_If_Due (Who);
      end Await_Change;

   end Shared;

   procedure Take_Level (Level : Natural) is
   begin
      Set_Priority (System.Priority'First + Level);
   end Take_Level;

   procedure Work (Which : Transition; Last_Update : in out Time) is
   begin
      Take_Level (Rules (Which).Level);
      Execute (Which);
      Take_Level (Control_Level);
      Last_Update := Later (Clock, Last_Update + To_Time_Span (Rules (Which).Least));
      delay until Last_Update;
   end Work;

   procedure Decide
     (Places      : in out Shared;
      Who         : Process;
      Ways_Out    : Transition_List;
      Last_Update : in out Time;
      Fired       : out Transition)
   is
      Next : Advice;
   begin
      Places.Offer (Who, Ways_Out, Last_Update);
      loop
         Places.Advise (Who, Next);
         exit when Next.Has_Moved;
         if Next.Has_Work then
            select
               Places.Await_Change (Who);
            then abort
               select
                  delay until Next.Instant;
               then abort
                  Take_Level (Rules (Next.Which).Level);
                  Execute (Next.Which);
                  Places.Finish (Next);
               end select;
            end select;
            Take_Level (Control_Level);
         else
            select
               Places.Await_Change (Who);
            or
               delay until Next.Instant;
            end select;
         end if;
      end loop;
      Fired := Next.Which;
      Last_Update := Later (Last_Update, Next.Instant);
   end Decide;

end Processes;
