--  The coordinator fires every transition. Each CODE transition has a task,
--  which only runs its body.

with Ada.Real_Time; use Ada.Real_Time;
with System;
with Execute;
with Monitor;
with Net;           use Net;
with Token_Games;   use Token_Games;

package body Tasks is

   --  Between the coordinator and one CODE task.
   protected type Mailbox is
      procedure Exchange (State : in out Game; Which : Transition);
      entry Await_Order (Run : out Count);
      entry Await_Cancellation;
      procedure Report (Run : Count);
   private
      Wanted, Taken, Done : Count := 0;
      Done_At             : Time := Never;
   end Mailbox;

   protected Bell is
      procedure Ring;
      entry Wait;
   private
      Has_Rung : Boolean := False;
   end Bell;

   task type Code_Task (Which : Transition; Urgency : System.Priority) is
      pragma Priority (Urgency);
   end Code_Task;

   task Coordinator is
      pragma Priority (System.Priority'First + Control_Level);
   end Coordinator;

   type Code_Task_Access is access Code_Task;

   Mailboxes  : array (Transition) of Mailbox;
   Code_Tasks : array (Transition) of Code_Task_Access;

   protected body Mailbox is

      --  Learns whether the body has returned, and starts or cancels it.
      procedure Exchange (State : in out Game; Which : Transition) is
      begin
         Finish (State, Which, Done, Done_At);
         Wanted := Run_Of (State, Which);
      end Exchange;

      entry Await_Order (Run : out Count) when Wanted > Taken is
      begin
         Taken := Wanted;
         Run := Wanted;
      end Await_Order;

      entry Await_Cancellation when Wanted /= Taken is
      begin
         null;
      end Await_Cancellation;

      procedure Report (Run : Count) is
      begin
         Done := Run;
         Done_At := Clock;
      end Report;

   end Mailbox;

   protected body Bell is

      procedure Ring is
      begin
         Has_Rung := True;
      end Ring;

      entry Wait when Has_Rung is
      begin
         Has_Rung := False;
      end Wait;

   end Bell;

   task body Code_Task is
      Run : Count;
   begin
      loop
         Mailboxes (Which).Await_Order (Run);
         select
            Mailboxes (Which).Await_Cancellation;
         then abort
            Execute (Which);
            Mailboxes (Which).Report (Run);
            Bell.Ring;
         end select;
      end loop;
   exception
      when Error : others =>
         Monitor.Fail (Error);
   end Code_Task;

   task body Coordinator is
      State     : Game := New_Game;
      Now, Next : Time;
      Fired     : Transition;
   begin
      Monitor.Await_Start (Now);
      Allow (State, Every_Transition, Now);
      loop
         for T in Transition loop
            if Code_Tasks (T) /= null then
               Mailboxes (T).Exchange (State, T);
            end if;
         end loop;

         Next := Next_Instant (State, Every_Transition);
         if Next <= Clock then
            if Next > Now then
               Now := Next;
            end if;
            Fired := Pick (State, Every_Transition, Now);
            Fire (State, Fired, Now);
            Monitor.Note (Fired, Now);
         else
            select
               Bell.Wait;
            or
               delay until Next;
            end select;
         end if;
      end loop;
   exception
      when Error : others =>
         Monitor.Fail (Error);
   end Coordinator;

   procedure Stop is
   begin
      abort Coordinator;
      for T in Transition loop
         if Code_Tasks (T) /= null then
            abort Code_Tasks (T).all;
         end if;
      end loop;
   end Stop;

   function Have_Stopped return Boolean is
   begin
      for T in Transition loop
         if Code_Tasks (T) /= null and then not Code_Tasks (T)'Terminated then
            return False;
         end if;
      end loop;
      return Coordinator'Terminated;
   end Have_Stopped;

begin
   for T in Transition loop
      if Rules (T).Level /= Not_Code then
         Code_Tasks (T) :=
           new Code_Task (T, System.Priority'First + Rules (T).Level);
      end if;
   end loop;
end Tasks;
